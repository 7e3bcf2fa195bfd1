import { useSignal } from '@preact/signals';
import type { VNode } from 'preact';
import { useEffect } from 'preact/hooks';
import { MAX_TEXT_LENGTH, type TestInfo, type TestList } from '../../../protocol/studio.ts';
import { pickFiles } from '../pick-files.ts';
import { get, pathOf, post } from '../server.ts';
import type { Work } from '../work.ts';

interface Props {
  work: Work;
  /** Gets the listener's path. */
  onListen(path: string): void;
}

function Test({ test, work, onListen }: Props & { test: TestInfo }): VNode {
  const name = useSignal('');
  const path = pathOf('tests', test.id);
  const listen = (listener: string): void => onListen(`${path}/${pathOf('listeners', listener)}`);

  function enrol(event: Event): void {
    event.preventDefault();
    work.run('Preparing the passages', () => post<string>(`${path}/listeners`, name.value).then(listen));
  }

  return (
    <section class="test" aria-label={`${test.title}, ${test.id}`}>
      <h3>{test.title}</h3>
      <p>
        {test.presets.join(' · ')}, on {test.tracks.join(' · ')}
      </p>
      <ul>
        {test.listeners.map(({ id, name, answered }) => (
          <li key={id}>
            {name}: {answered === test.pairs ? 'finished' : `${answered} of ${test.pairs} pairs`}
            {answered < test.pairs && (
              <button class="button" aria-label={`Resume as ${name}`} onClick={() => listen(id)}>
                Resume
              </button>
            )}
          </li>
        ))}
      </ul>
      <form onSubmit={enrol}>
        <input
          aria-label="Your name"
          placeholder="Your name"
          required
          maxLength={MAX_TEXT_LENGTH}
          value={name}
          onInput={({ currentTarget }) => (name.value = currentTarget.value)}
        />
        <button class="button primary" disabled={work.busy.value !== '' || !name.value.trim()}>
          Take the test
        </button>
        <a class="button" href={path} download={test.id}>
          Save results file
        </a>
        {test.listeners.some(({ answered }) => answered === test.pairs) && (
          <a class="button" href={`${path}/report`} target="_blank">
            Report
          </a>
        )}
      </form>
    </section>
  );
}

/** The tests in the studio's folder. */
export function Overview({ onNew, ...props }: Props & { onNew(): void }): VNode {
  const list = useSignal<TestList | undefined>(undefined);
  const refresh = async (): Promise<void> => void (list.value = await get<TestList>('tests'));
  const receive = (file: File): void =>
    props.work.run(`Reading ${file.name}`, () => post('results', file).then(refresh));
  useEffect(() => props.work.run('Reading the tests', refresh), []);
  return (
    <>
      <p>
        Each listener hears every pair of presets on every track: in random order, equally loud, and without their
        names. Listen on the device that the presets are for.{' '}
        {list.value && `Answers are saved as they are given, in ${list.value.folder}.`}
      </p>
      <div class="tests">
        {list.value?.tests.map((test) => (
          <Test key={test.id} test={test} {...props} />
        ))}
        {list.value?.faults.map((fault) => (
          <p key={fault}>{fault}</p>
        ))}
      </div>
      <div class="buttons">
        <button class="button" onClick={() => pickFiles('.json', receive)}>
          Open a results file…
        </button>
        <button class="button primary" data-first onClick={onNew}>
          New test…
        </button>
      </div>
    </>
  );
}
