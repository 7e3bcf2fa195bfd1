import type { Command } from 'commander';
import { didYouMean, UserError } from '../../codecs/errors.ts';
import type { Parameter } from '../../dsp/parameters/parameter.ts';
import { groupOf, PARAMETERS } from '../../dsp/parameters/table.ts';
import { describeRange } from '../../dsp/parameters/values.ts';

function select(name: string | undefined): readonly Parameter[] {
  if (name === undefined) return PARAMETERS;
  const chosen = PARAMETERS.filter((parameter) => parameter.id === name || groupOf(parameter) === name);
  if (chosen.length > 0) return chosen;
  const names = PARAMETERS.flatMap((parameter) => [groupOf(parameter), parameter.id]).filter(Boolean);
  throw new UserError(`there is no parameter or group "${name}". ${didYouMean(name, names)}`);
}

function describe(parameter: Parameter): string {
  const monitoring = parameter.role === 'audition' ? ' For listening only: never in a preset or a master.' : '';
  return `${parameter.id}: ${describeRange(parameter)} (default ${parameter.default})\n    ${parameter.help}${monitoring}`;
}

export function register(program: Command): void {
  program
    .command('params')
    .description('list the parameters that --set takes, with their ranges and defaults')
    .argument('[id|group]', 'one parameter, or a group such as bass')
    .option('--json', 'print JSON')
    .action((name: string | undefined, { json }: { json?: boolean }) => {
      const parameters = select(name);
      console.log(json ? JSON.stringify(parameters, null, 2) : parameters.map(describe).join('\n'));
    });
}
