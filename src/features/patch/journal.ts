import { memory } from '../../engine/memory.js';
import type { RunSettings } from '../../engine/run.js';
import type { BoundClass } from '../../metadata/bound-class.js';
import { type BoundField, settledValue } from '../../metadata/bound-field.js';
import { cached } from '../../support/cache.js';
import type { Dict } from '../../support/objects.js';
import { setMemory } from '../../types/set-memory.js';
import { QuietView, unwrapVueProxy } from './quiet-view.js';

/** Records a patch's changes, to undo them if it fails or to notify watchers if it succeeds. */
export class Journal {
  private readonly restorers: (() => void)[] = [];
  private readonly notifications: (() => void)[] = [];
  private readonly quietViews = new Map<object, QuietView>();

  constructor(private readonly settings: RunSettings) {}

  /** Returns the object to write to: a `QuietView`'s proxy if the instance is reactive in Vue, or else itself. */
  getQuietView(instance: Dict): Dict {
    const raw = unwrapVueProxy(instance);
    if (!raw) return instance;
    const quiet = cached(this.quietViews, raw, () => new QuietView(instance, raw));
    this.quietViews.set(quiet.view, quiet);
    return quiet.view;
  }

  /** Snapshots an instance for `undo`. It saves every settable field, since `after` may write to any. */
  save(self: Dict, { fields }: BoundClass): void {
    const saved = fields.filter(({ isSettable }) => isSettable);
    const contents = saved.map(({ access }) => access.peek(self));
    const keys = Object.keys(self);
    const remembered = memory.get(self);
    this.restorers.push(() => {
      for (const [index, { access, key }] of saved.entries()) {
        const content = contents[index];
        if (Object.is(access.peek(self), content)) continue;
        if (keys.includes(key)) access.store(self, content, this.settings);
        else access.replace(self, content, this.settings);
      }
      if (memory.get(self) !== remembered) setMemory(self, remembered);
    });
  }

  readonly onUndo = (restore: () => void): void => void this.restorers.push(restore);

  queueOnChange(field: BoundField, self: Dict, old: unknown): void {
    const { onChange } = field.declared;
    const shown = this.quietViews.get(self)?.reactive ?? self;
    if (onChange) this.notifications.push(() => onChange(shown, settledValue(field, shown), old));
  }

  undo(): void {
    for (const restore of this.restorers.reverse()) restore();
  }

  notifyWatchers(): void {
    for (const quiet of this.quietViews.values()) quiet.replay();
    for (const announce of this.notifications) announce();
  }
}
