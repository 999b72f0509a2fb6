import type { FieldBlueprint } from "../../schemas/concept.js";
import type { PipeBlueprint } from "../../schemas/pipe.js";
import type { TomlTable } from "../../schemas/toml.js";
import type { Place } from "../text/place.js";
import type { SourceFile } from "../text/source.js";

export interface ConceptDeclaration {
  readonly code: string;
  readonly place: Place;
  readonly description: string;
  readonly refines?: string | undefined;
  readonly unit?: string | undefined;
  /** A string names a Python class. */
  readonly structure?: string | ReadonlyMap<string, FieldBlueprint> | undefined;
  /** Its table has a fault, which is reported already. */
  readonly malformed: boolean;
}

export interface PipeDeclaration {
  readonly code: string;
  readonly place: Place;
  /** Of a malformed pipe, only the inputs and the output count. Undefined where not even they can be read. */
  readonly blueprint: PipeBlueprint | undefined;
  /** Its table has a fault, reported already, that leaves unclear what it does. */
  readonly malformed: boolean;
}

/** One `.mthds` file, with its shape checked and its references not yet resolved. */
export interface Bundle {
  readonly file: SourceFile;
  readonly data: TomlTable;
  readonly domain: string;
  readonly description: string | undefined;
  readonly systemPrompt: string | undefined;
  readonly mainPipe: string | undefined;
  readonly concepts: readonly ConceptDeclaration[];
  readonly pipes: readonly PipeDeclaration[];
}
