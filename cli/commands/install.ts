import type { Command } from 'commander';
import type { Finding } from '../install/doctor.ts';
import { columns } from '../terminal.ts';

function describe(findings: readonly Finding[]): string[] {
  return columns(
    findings.flatMap(({ verdict, subject, text, remedy }) => [
      [verdict, subject, text],
      ...(remedy?.split('\n') ?? []).map((line) => ['', '', line]),
    ]),
  );
}

const installer = (): Promise<Record<'install' | 'uninstall', () => string[]>> =>
  process.platform === 'win32' ? import('../install/windows.ts') : import('../install/install.ts');

export function register(program: Command): void {
  program
    .command('install')
    .description('install the VST3 and LV2 plugins, their presets and this command for your user')
    .action(async () => console.log((await installer()).install().join('\n')));
  program
    .command('uninstall')
    .description('remove what install made; your presets stay')
    .action(async () => console.log((await installer()).uninstall().join('\n')));
  program
    .command('doctor')
    .description('play audio through the installed plugins, and say what is missing and how to mend it')
    .option('--json', 'print JSON')
    .action(async ({ json }: { json?: boolean }) => {
      const findings = (await import('../install/doctor.ts')).examine();
      console.log(json ? JSON.stringify(findings, null, 2) : describe(findings).join('\n'));
      if (findings.some(({ verdict }) => verdict === 'fault')) process.exitCode = 1;
    });
}
