import { once } from 'node:events';
import { startDashboard } from '../../dashboard/server.ts';
import { openRepository } from '../../git/repository.ts';
import { EXIT } from '../exit-codes.ts';
import { paint, print } from '../output.ts';
import { untilSignal } from '../signals.ts';

export async function ui(flags: { port?: number }): Promise<number> {
  const dashboard = await startDashboard(openRepository(process.cwd()), flags.port);
  return untilSignal(async (signal) => {
    print('The dashboard is at ', paint('bold', dashboard.url));
    print(
      paint('dim', 'Whoever has this link can retry steps. Ctrl-C closes the dashboard, and stops no run.'),
    );
    await once(signal, 'abort');
    await dashboard.close();
    return EXIT.done;
  });
}
