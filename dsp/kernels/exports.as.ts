// What TypeScript can call, as methods of `arena.kernels`. In an export, asc wants the path without `.ts`.
export { allocate, channelOf, createBlock } from './arrays.as';

// The chain.
export {
  addPipeline,
  chainLatency,
  createChain,
  declareSlot,
  observeChain,
  readoutsOf,
  resetChain,
  runChain,
  setSlot,
} from '../chain/chain.as';
export { addOutputGain, addStage, harmonicsOf, inputOf, outputOf } from '../chain/pipeline.as';
export { addCandidate, addCondition, latencyOf, setupOf } from '../chain/stage.as';

// Its processors.
export { createAudition } from '../audition/audition.as';
export { createBoost } from '../bass/boost.as';
export { createEnhancer } from '../bass/enhancer.as';
export { createCorrection } from '../correction/correction.as';
export { createLimiter } from '../dynamics/limiter.as';
export { createProtection } from '../dynamics/protection.as';
export { createLeveller } from '../leveller/leveller.as';
export { createDrive } from '../pal/drive.as';
export { createEmitterEqualiser } from '../pal/emitter.as';
export { createGengBass } from '../pal/geng.as';
export { createPreview } from '../pal/preview.as';
export { createShiBass } from '../pal/shi.as';
export { createExtender } from '../treble/extender.as';
export { createMeasuredHeadWidener } from '../widen/measured-head.as';
export { createNaturalWidener } from '../widen/natural.as';
export { createSimpleModelWidener } from '../widen/simple-model.as';

// For meters, displays and files.
export { createRealFft, fftArray, runRealFft } from '../blocks/fft.as';
export { createCone, runCone, tuneCone } from '../loudspeaker/cone.as';
export { createPeakDetector, raiseTruePeak, resetPeakDetector } from '../meters/peak-detector.as';
export { createEdgeFinder, findEdge, longestEdgeBlock } from '../treble/edge-finder.as';
export { correlateStrided } from './fir.as';
