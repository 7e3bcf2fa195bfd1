import { RecentLevels, STEP_SECONDS, toLufs } from './recent-levels.as.ts';

/** A level that stands out for this long is a syllable or a note, and no click. Programme is assumed for a while after it. */
const SYLLABLE_SECONDS: f64 = 0.09;
const PROGRAMME_HOLD_SECONDS: f64 = 0.3;
/** Far under the programme, a breath must not pass for a quieter speaker: this share of the last second must stand out. */
const FAR_LU: f64 = 15;
const MIN_ACTIVITY: f64 = 0.4;
/** Nothing under this is programme. */
const GATE_LUFS: f64 = -55;
/** A steady signal no further than this under the target is too loud to be noise, and may end a cut. */
const STEADY_LU: f64 = 6;
/** The first estimate of the loudness settles this fast. */
const FIRST_SECONDS: f64 = 0.4;

/** A pause starts this far under the programme, and ends this near to it. */
const PAUSE_LU: f64 = 10;
const RESUME_LU: f64 = 6;
/** An onset ends a pause too, unless it is this far under the programme. */
const ONSET_LU: f64 = 20;
const PAUSE_HOLD_SECONDS: f64 = 0.4;
const PAUSE_FALL_DB_PER_SECOND: f64 = 15;

/** A sudden loud passage is held to this far over the target, without waiting for the slow gain. */
const BURST_LU: f64 = 8;
const BURST_SECONDS: f64 = 0.2;

/** Works out the leveller's gain, one step at a time. */
export class GainRider {
  targetLufs: f64 = 0;
  rangeDb: f64 = 0;
  seconds: f64 = 0;
  private readonly levels: RecentLevels = new RecentLevels();
  /** The slow estimate of the input's loudness, and how much of the input it has followed. */
  private programmeLufs: f64 = 0;
  private followedSeconds: f64 = 0;
  private prominentSeconds: f64 = 0;
  private programmeSecondsLeft: f64 = 0;
  private activity: f64 = 0;
  private pauseSeconds: f64 = 0;
  private slowDb: f64 = 0;
  private burstPower: f64 = 0;

  reset(): void {
    this.levels.reset();
    this.followedSeconds = this.prominentSeconds = this.programmeSecondsLeft = this.activity = 0;
    this.pauseSeconds = this.slowDb = this.burstPower = 0;
  }

  /** Gives the gain in dB. */
  step(weightedPower: f64, midrangePower: f64, isFault: boolean): f64 {
    if (isFault) this.levels.repeat();
    else {
      this.levels.push(weightedPower, midrangePower);
      this.burstPower += (STEP_SECONDS / BURST_SECONDS) * (weightedPower + 1e-20 - this.burstPower);
    }
    this.followProgramme();
    const underLu = this.programmeLufs - this.levels.latestLufs();
    const hasRisen = this.levels.hasRisen();
    const thresholdLu = this.pauseSeconds > PAUSE_HOLD_SECONDS ? RESUME_LU : PAUSE_LU;
    const isSounding = underLu < thresholdLu || (hasRisen && underLu < ONSET_LU);
    this.pauseSeconds = isSounding ? 0 : this.pauseSeconds + STEP_SECONDS;

    // The estimate lags by half a second, so what it learns in a pause waits for the next onset.
    const wantedDb = min(this.rangeDb, this.targetLufs - this.programmeLufs);
    if (wantedDb < this.slowDb || isSounding || hasRisen) this.slowDb = wantedDb;
    const slowDb = this.slowDb;
    const withdrawnDb = PAUSE_FALL_DB_PER_SECOND * max(0, this.pauseSeconds - PAUSE_HOLD_SECONDS);
    const gatedDb = min(slowDb, max(0, slowDb - withdrawnDb));
    return max(-this.rangeDb, min(gatedDb, this.targetLufs + BURST_LU - toLufs(this.burstPower)));
  }

  /** Anything loud lowers the gain. Only what rises and falls, as speech and music do, leads to a boost. */
  private followProgramme(): void {
    if (this.followedSeconds === 0) this.programmeLufs = this.targetLufs;
    const isProminent = this.levels.hasRisenAndFallen();
    this.activity += STEP_SECONDS * ((isProminent ? 1.0 : 1e-20) - this.activity);
    this.prominentSeconds = isProminent ? this.prominentSeconds + STEP_SECONDS : 0;
    this.programmeSecondsLeft =
      this.prominentSeconds > SYLLABLE_SECONDS ? PROGRAMME_HOLD_SECONDS : this.programmeSecondsLeft - STEP_SECONDS;

    let lufs = this.levels.gatedLufs();
    const isPlausible = lufs > this.programmeLufs - FAR_LU || this.activity > MIN_ACTIVITY;
    const isProgramme = this.programmeSecondsLeft > 0 && lufs > GATE_LUFS && isPlausible;
    if (!isProgramme && lufs <= this.programmeLufs) {
      if (lufs < this.targetLufs - STEADY_LU || this.programmeLufs <= this.targetLufs) return;
      lufs = max(lufs, this.targetLufs);
    }
    this.followedSeconds += STEP_SECONDS;
    const seconds = min(this.seconds, FIRST_SECONDS + this.followedSeconds / 2);
    this.programmeLufs += (STEP_SECONDS / seconds) * (lufs - this.programmeLufs);
  }
}
