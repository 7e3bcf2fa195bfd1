import { toggle } from '../parameters/parameter.ts';

export const AUDITION_PARAMETERS = [
  toggle({
    id: 'audition.speaker',
    name: 'Loudspeaker',
    help: "Plays the result as the preset's loudspeaker would.",
    default: false,
    role: 'audition',
  }),
  toggle({
    id: 'audition.compare',
    name: 'Compare',
    help: 'Plays the unprocessed signal, at the loudness of the processed one.',
    default: false,
    role: 'audition',
    smoothingMs: 40,
  }),
];
