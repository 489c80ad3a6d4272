/** Watches the CPU time and the memory of a process group, where Linux's /proc shows them. */
import { existsSync, readdirSync } from 'node:fs';
import { readIfThere } from '../files.js';

export const canMeterGroups = (): boolean => existsSync('/proc/self/stat');

/** Linux reports times in this unit whatever its own tick is. */
const TICKS_PER_SECOND = 100;
/** Positions in /proc/PID/stat, counted from the field after the command's name. */
const GROUP_FIELD = 2;
const FIRST_TIME_FIELD = 11;
/** User and system time, of the process and of the children that it has waited for. */
const TIME_FIELDS = 4;

export class GroupMeter {
  cpuSeconds = 0;
  peakMegabytes: number | null = null;
  /** Processes of other groups, which need not be read again while they live. */
  private strangers = new Set<string>();

  constructor(private readonly leader: number) {}

  sample(): void {
    if (!canMeterGroups()) return;
    const strangers = new Set<string>();
    let ticks = 0;
    let residentKilobytes = 0;
    let largestPeak = 0;
    for (const pid of readdirSync('/proc').filter((name) => /^\d+$/.test(name))) {
      const fields = this.strangers.has(pid) ? [] : statOf(pid);
      if (Number(fields[GROUP_FIELD]) !== this.leader) {
        strangers.add(pid);
        continue;
      }
      const times = fields.slice(FIRST_TIME_FIELD, FIRST_TIME_FIELD + TIME_FIELDS);
      for (const time of times) ticks += Number(time);
      const status = readIfThere(`/proc/${pid}/status`);
      residentKilobytes += Number(/^VmRSS:\s*(\d+)/m.exec(status)?.[1] ?? 0);
      largestPeak = Math.max(largestPeak, Number(/^VmHWM:\s*(\d+)/m.exec(status)?.[1] ?? 0));
    }
    this.strangers = strangers;
    this.cpuSeconds = Math.max(this.cpuSeconds, ticks / TICKS_PER_SECOND);
    const megabytes = Math.ceil(Math.max(residentKilobytes, largestPeak) / 1024);
    if (megabytes > (this.peakMegabytes ?? 0)) this.peakMegabytes = megabytes;
  }
}

function statOf(pid: string): string[] {
  const text = readIfThere(`/proc/${pid}/stat`);
  // The name may itself hold spaces and brackets.
  return text.slice(text.lastIndexOf(')') + 2).split(' ');
}
