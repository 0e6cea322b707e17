// What engine/exports.rs exports, so that the package can be type-checked before it is built.
// Once built/ exists, its own declarations are used.

export class Session {
  constructor(link: string, description: any, evaluate: Function | null | undefined, names: string[], starts: Function[], history: boolean);
  frame(): any;
  runCount(): number;
  step(): any;
  tell(results: any): void;
  free(): void;
}
export class Optimizer {
  constructor(link: string, description: any, names: string[], starts: Function[]);
  ask(): any;
  tell(points: any, results: any): void;
  result(): any;
  log(): string;
  resume(log: string): void;
}
export function catalog(): any;
export function supply(name: string, bytes: Uint8Array): void;
export function table(result: any, format: string, view: string): string;
export default function init(options?: { module_or_path: URL | Response | BufferSource }): Promise<unknown>;
