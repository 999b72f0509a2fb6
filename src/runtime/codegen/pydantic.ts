import { isPythonName } from "../../schemas/names.js";
import type { AliasDeclaration, Declaration, RecordDeclaration, Shape, TypeModule } from "./model.js";
import { PythonFields } from "./python-fields.js";
import { callLines, classLines, docstring, INDENT, PythonFile } from "./python-file.js";

/** What `BaseModel` has already, or reads as its settings. */
const MODEL_NAMES =
  /^(?:Config|construct|copy|dict|from_orm|json|parse_(?:file|obj|raw)|schema(?:_json)?|update_forward_refs|validate)$/;
const MODEL_PREFIX =
  /^model_(?:computed_fields|config|construct|copy|dump|extra|fields|json_schema|parametrized_name|post_init|rebuild|validate)/;

const classNameOf = ({ name }: Declaration): string => (isPythonName(name) ? name : `${name}_`);

const isModel = (shape: Shape): boolean =>
  shape.kind === "named" && ("members" in shape.declaration || isModel(shape.declaration.shape));

class Models {
  readonly file: PythonFile;
  private readonly fields: PythonFields;
  private readonly classNames: ReadonlySet<string>;

  constructor(declarations: readonly Declaration[]) {
    this.classNames = new Set(declarations.map(classNameOf));
    const records = declarations.filter((declaration) => "members" in declaration);
    this.file = new PythonFile(new Set([...this.classNames, ...records.flatMap((one) => this.fieldNames(one))]));
    this.fields = new PythonFields(this.file, { nameOf: classNameOf, parsesFormats: true });
  }

  /** A field cannot be named as a keyword, a class of the file or an attribute of a model. */
  private fieldNames({ members }: RecordDeclaration): string[] {
    const taken = new Set(members.map(({ name }) => name));
    return members.map(({ name }) => {
      const isUsable =
        isPythonName(name) && !MODEL_NAMES.test(name) && !MODEL_PREFIX.test(name) && !this.classNames.has(name);
      if (isUsable && name === name.normalize("NFKC")) return name;
      let other = MODEL_PREFIX.test(name) ? `the_${name}` : `${name.normalize("NFKC")}_`;
      while (taken.has(other)) other += "_";
      taken.add(other);
      return other;
    });
  }

  record(declaration: RecordDeclaration): string[] {
    const { members, isInputs, description } = declaration;
    const names = this.fieldNames(declaration);
    const hasAliases = members.some(({ name }, at) => name !== names[at]);
    const settings = [
      ...(isInputs ? ['extra="forbid"'] : []),
      ...(hasAliases ? ["populate_by_name=True", "serialize_by_alias=True"] : []),
    ];
    return classLines(classNameOf(declaration), this.file.use("pydantic", "BaseModel"), [
      docstring(description, INDENT),
      settings.length > 0 ? callLines(`model_config = ${this.file.use("pydantic", "ConfigDict")}`, settings) : [],
      members.flatMap((member, at) => this.fields.lines(member, names[at] ?? member.name)),
    ]);
  }

  /** A pipe's output is always a model, so that each has `model_validate`. */
  alias(declaration: AliasDeclaration): string[] {
    const { shape, concept, description } = declaration;
    const [name, type] = [classNameOf(declaration), this.fields.annotation(shape)];
    const isClass = concept ? isModel(shape) : !isModel(shape);
    if (!isClass) return [`${name} = ${type}`, ...docstring(description, "")];
    const base = concept ? type : `${this.file.use("pydantic", "RootModel")}[${type}]`;
    return classLines(name, base, [docstring(description, INDENT)]);
  }
}

export function writePydantic({ notice, declarations }: TypeModule): string {
  const models = new Models(declarations);
  const statements = declarations.map((one) => ("members" in one ? models.record(one) : models.alias(one)));
  return models.file.text(notice, statements);
}
