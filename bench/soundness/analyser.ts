// Runs AliasLens in process on subjects. One front end serves them all, so headers and models are read once.
import * as fs from 'node:fs';
import * as path from 'node:path';
import { FrontEnd } from '../../server/src/c/front-end';
import type { CompileOptions } from '../../server/src/c/source';
import type { TranslationUnit } from '../../server/src/c/syntax';
import type { ProgramFacts } from '../../server/src/program/facts';
import { Program } from '../../server/src/program/program';
import { machineHeaders } from './execute';
import { isHeader, type Settings, type Subject } from './subject';

const MODELS = path.resolve(__dirname, '../../server/models');
const FALLBACK_HEADERS = path.join(MODELS, 'include');
/** Subjects are never written to disk. */
const SUBJECT_FOLDER = '/subject';

/** A deliberate fault, to show that the checks notice one (sabotage.ts). */
export interface Sabotage {
  /** Definitions that replace the library's models of the same names. */
  readonly models?: string;
  readonly settings?: Partial<Settings>;
  readonly facts?: (facts: ProgramFacts) => ProgramFacts;
}

export interface Analysed {
  readonly facts: ProgramFacts;
  readonly units: readonly TranslationUnit[];
  /** What the analysis said that it could not read. */
  readonly complaints: readonly string[];
}

export const subjectPath = (file: string) => `${SUBJECT_FOLDER}/${file}`;

function compileOptions(systemPaths: readonly string[]): CompileOptions {
  return { target: 'LP64', macros: [], quotePaths: [], includePaths: [], systemPaths, forcedIncludes: [] };
}

export class Analyser {
  private readonly options = { fallback: compileOptions([FALLBACK_HEADERS]), system: compileOptions([...machineHeaders(), FALLBACK_HEADERS]) };
  private readonly models: TranslationUnit[];

  static async create(sabotage: Sabotage = {}): Promise<Analyser> {
    const texts = new Map<string, string | undefined>();
    const read = (file: string) => {
      if (!texts.has(file)) texts.set(file, fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? fs.readFileSync(file, 'utf8') : undefined);
      return texts.get(file);
    };
    const wasm = { runtime: require.resolve('web-tree-sitter/web-tree-sitter.wasm'), grammar: require.resolve('tree-sitter-c/tree-sitter-c.wasm') };
    return new Analyser(await FrontEnd.create({ read }, wasm), texts, sabotage);
  }

  private constructor(
    private readonly frontEnd: FrontEnd,
    private readonly texts: Map<string, string | undefined>,
    private readonly sabotage: Sabotage,
  ) {
    const library = path.join(MODELS, 'library');
    this.models = fs.readdirSync(library).filter((name) => name.endsWith('.c'))
      .map((name) => frontEnd.unit(path.join(library, name), this.options.fallback));
    if (sabotage.models) {
      texts.set('/sabotage.c', sabotage.models);
      const faulty = frontEnd.unit('/sabotage.c', this.options.fallback);
      const replaced = new Set(faulty.definitions.map(({ definition }) => definition.symbol.key));
      const kept = (unit: TranslationUnit) => unit.definitions.filter(({ definition }) => !replaced.has(definition.symbol.key));
      this.models = [faulty, ...this.models.map((unit) => ({ ...unit, definitions: kept(unit) }))];
    }
  }

  /** What it returns is good until the next call. */
  subject({ files, settings, real }: Subject): Analysed {
    for (const file of [...this.texts.keys()].filter((known) => known.startsWith(`${SUBJECT_FOLDER}/`))) {
      this.texts.delete(file);
      this.frontEnd.forget(file);
    }
    const visible = files.filter(({ hidden }) => !hidden);
    for (const { name, text } of visible) this.texts.set(subjectPath(name), text);
    const options = real ? { ...this.options[settings.headers], includePaths: [real.includePath] } : this.options[settings.headers];
    return this.link(visible.filter(({ name }) => !isHeader(name)).map(({ name }) => this.frontEnd.unit(subjectPath(name), options)), settings);
  }

  private link(units: readonly TranslationUnit[], wanted: Settings): Analysed {
    const { callers, integersHoldPointers, callPathSensitive } = { ...wanted, ...this.sabotage.settings };
    const program = new Program();
    Array.from(program.update({ units, models: this.models, settings: { target: 'LP64', callers, integersHoldPointers, callPathSensitive } }));
    const complaints = [
      ...units.flatMap(({ problems }) => problems.map(({ message }) => message)),
      ...program.skipped().map(({ name, reason }) => `${name} was skipped: ${reason}`),
    ];
    return { facts: this.sabotage.facts?.(program) ?? program, units, complaints };
  }
}
