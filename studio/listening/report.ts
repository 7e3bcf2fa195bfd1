import { UserError } from '../../codecs/errors.ts';
import { counted } from '../../presets/error.ts';
import { figure } from '../report/figure.ts';
import { html, page, table, type Markup } from '../report/page.ts';
import { biplot } from './biplot.ts';
import { biplotChart, boxPlot, listenerMap } from './charts.ts';
import { answeredCount, isFinished, type Results } from './results.ts';
import { scaleRows } from './scaling.ts';
import { columnSums, scoresOf, sum, type Scores } from './scores.ts';
import { agreementTest, overallTest, pairTests, type ChiSquaredTest } from './significance.ts';

const SIGNIFICANCE = 0.05;
/** With fewer listeners, any map fits exactly and Friedman's approximation fails. */
const MIN_LISTENERS_FOR_MAP = 4;
const MIN_LISTENERS_FOR_AGREEMENT = 5;

const pText = (p: number): string => (p < 0.001 ? '< 0.001' : p.toFixed(3));
const testText = ({ statistic, degrees, p }: ChiSquaredTest): string =>
  `χ² = ${statistic.toFixed(1)} with ${counted(degrees, 'degree')} of freedom, p ${p < 0.001 ? '' : '= '}${pText(p)}`;

function verdict(presets: string[], scores: Scores[], tracks: number): Markup {
  const rows = scores.map(({ totals }) => totals);
  const totals = columnSums(rows);
  const repeats = scores.length * tracks;
  const pairs = pairTests(totals, repeats);
  const clear = pairs.filter(({ p }) => p < SIGNIFICANCE);
  const agreement = agreementTest(rows);
  const ranking = presets.map((name, preset) => ({ name, total: totals[preset] })).sort((a, b) => b.total - a.total);
  const ofOthers =
    agreement.p < SIGNIFICANCE
      ? 'The listeners agree more than chance would have it'
      : 'The listeners agree no more than chance would have it';
  return html`<section>
    <h2>Result</h2>
    ${table(
      ['Preset', 'Score', 'Pairs won'],
      ranking.map(({ name, total }) => [
        name,
        total,
        `${Math.round((100 * total) / (repeats * (presets.length - 1)))} %`,
      ]),
    )}
    <p>
      <strong
        >${clear.length > 0 ? `Significant differences: ${clear.length} of ${pairs.length}.` : 'No difference is significant.'}</strong
      >
      Each p below is the exact chance of such a difference if every answer were a toss of a coin, corrected for the
      number of pairs (Holm). Over all presets, David's test gives ${testText(overallTest(totals, repeats))}.
    </p>
    ${table(
      ['Pair', 'Difference', 'p', 'Significant at 5 %'],
      pairs.map(({ better, worse, difference, p }) => [
        `${presets[better]} ${difference > 0 ? 'over' : 'and'} ${presets[worse]}`,
        difference,
        pText(p),
        p < SIGNIFICANCE ? 'yes' : 'no',
      ]),
    )}
    <p>
      That holds for these listeners and tracks.
      ${
        scores.length < MIN_LISTENERS_FOR_AGREEMENT
          ? `It takes at least ${MIN_LISTENERS_FOR_AGREEMENT} listeners to say whether others would agree.`
          : `${ofOthers} (Friedman's test: ${testText(agreement)}).`
      }
    </p>
  </section>`;
}

function pictures(presets: string[], scores: Scores[], tracks: number): Markup {
  const rows = scores.map(({ totals }) => totals);
  const names = scores.map(({ name }) => name);
  const map = scores.length >= MIN_LISTENERS_FOR_MAP ? scaleRows(rows, 2) : undefined;
  const plot = biplot(rows);
  return html`<section>
    <h2>Listeners</h2>
    <div class="charts">
      ${figure("Box plot of the listeners' scores", boxPlot(scores, presets, tracks * (presets.length - 1)))}
      <p class="faint">
        A box holds the middle half of the listeners, and its line is the median. On the map, listeners with like tastes
        lie together; a stress under 0.05 is good, and one over 0.2 poor. In the biplot, each listener's arrow points
        towards the presets that they preferred, and is longer the more decided they were.
        ${map ? '' : `The map needs at least ${MIN_LISTENERS_FOR_MAP} listeners.`}
      </p>
      ${map && figure(`Map of listeners (non-metric MDS), stress ${map.stress.toFixed(4)}`, listenerMap(map.points, names))}
      ${figure(`Biplot, goodness of fit ${plot.fit.toFixed(2)}`, biplotChart(plot, presets, names))}
    </div>
  </section>`;
}

function scoreVectors(presets: string[], scores: Scores[], tracks: string[]): Markup {
  return html`<section>
    <h2>Score vectors</h2>
    <p class="faint">
      A score counts the pairs in which a preset was preferred. A circular triad is three answers that contradict each
      other: A over B, B over C and C over A. Many of them mean that the presets were hard to tell apart.
    </p>
    ${table(
      ['Listener', ...presets, 'Circular triads', 'Tracks with one'],
      scores.map(({ name, totals, triads }) => [name, ...totals, sum(triads), triads.filter(Boolean).length]),
    )}
    <h3>By track</h3>
    <p class="faint">In the same order of presets, with the circular triads in brackets.</p>
    ${table(
      ['Listener', ...tracks],
      scores.map(({ name, byTrack, triads }) => [
        name,
        ...byTrack.map((vector, at) => `${vector.join(' ')} (${triads[at]})`),
      ]),
    )}
  </section>`;
}

/** One self-contained page. It counts only the listeners who have finished. */
export function listeningReport(results: Results): string {
  const presets = results.presets.map(({ name }) => name);
  const tracks = results.tracks.map(({ name }) => name);
  const scores = results.listeners.filter(isFinished).map((listener) => scoresOf(results, listener));
  const unfinished = results.listeners
    .filter((listener) => !isFinished(listener))
    .map((listener) => `${listener.name} (${answeredCount(listener)} of ${listener.trials.length} pairs)`)
    .join(', ');
  if (scores.length === 0) throw new UserError(`nobody has finished this test yet${unfinished && `: ${unfinished}`}`);
  return page(
    results.title,
    html`<h1>${results.title}</h1>
      <p class="faint">
        A blind test of ${counted(presets.length, 'preset')} in pairs, on ${counted(tracks.length, 'track')}, by
        ${counted(scores.length, 'listener')}. The method is that of Larsen and Aarts, "Reproducing Low-Pitched Signals
        through Small Loudspeakers" (2002).
      </p>
      ${unfinished && html`<p class="warning">Not finished, and left out: ${unfinished}.</p>`}
      ${verdict(presets, scores, tracks.length)} ${pictures(presets, scores, tracks.length)}
      ${scoreVectors(presets, scores, tracks)}`,
  );
}
