import { signal } from '@preact/signals';

/** The task that is running, and the last task's message. */
export class Work {
  readonly busy = signal('');
  readonly message = signal('');
  private queue = Promise.resolve();

  /** Runs after all earlier work. A failure becomes the message. */
  run(doing: string, task: () => Promise<void>): void {
    if (!this.busy.value) this.message.value = '';
    this.busy.value = doing;
    const queued = this.queue.then(async () => {
      this.busy.value = doing;
      await task().catch((error: Error) => (this.message.value = error.message));
      if (this.queue === queued) this.busy.value = '';
    });
    this.queue = queued;
  }
}
