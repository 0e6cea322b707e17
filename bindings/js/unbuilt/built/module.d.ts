// What src/bin/module.rs exports, so that the package can be type-checked before it is built.
// Once built/ exists, its own declarations are used.

export class Session {
  constructor(link: string, description: string | null | undefined, evaluate: Function | null | undefined, names: string[], starts: Function[], history: boolean);
  frame(): string;
  runCount(): number;
  step(): string | undefined;
  free(): void;
}
export function catalog(): string;
export function supply(name: string, bytes: Uint8Array): void;
export function table(result: string, format: string, view: string): string;
export default function init(options?: { module_or_path: URL | Response | BufferSource }): Promise<unknown>;
