import type { Item } from "../../../schemas/results.js";
import type { CheckedMethod } from "../../check-method.js";
import { foreignExtension } from "../../diagnostics/catalogue/files.js";
import { unknownModel } from "../../diagnostics/catalogue/models.js";
import type { Diagnostic } from "../../diagnostics/diagnostic.js";
import type { MethodTree } from "../../documents/sources.js";
import type { SourceFile } from "../../text/source.js";
import { CONTRACT_FIXERS } from "./contracts.js";
import type { Fix, Fixer } from "./fix.js";
import { idsOf } from "./ids.js";
import { MANIFEST_FIXERS } from "./manifest.js";
import { MISSING_INPUT_FIXERS } from "./missing-inputs.js";
import { OLD_KEY_FIXERS } from "./old-keys.js";
import { OMISSION_FIXERS } from "./omissions.js";
import { RENAMING_FIXERS } from "./renaming.js";
import { declaringSibling } from "./siblings.js";
import { SIGIL_FIXERS } from "./sigils.js";
import { SPELLING_FIXERS } from "./spelling.js";
import { Survey } from "./survey.js";
import { TEXT_FIXERS } from "./text.js";
import { UNREAD_INPUT_FIXERS } from "./unread-inputs.js";
import { UPGRADE_FIXERS } from "./upgrades.js";

const UPGRADERS = [...OLD_KEY_FIXERS, ...UPGRADE_FIXERS];

/** The first that has a fix for a diagnostic wins. An old name is no misspelling, so upgrades come before spelling. */
const FIXERS = [
  ...TEXT_FIXERS,
  ...UPGRADERS,
  ...RENAMING_FIXERS,
  ...MANIFEST_FIXERS,
  ...SPELLING_FIXERS,
  ...OMISSION_FIXERS,
  ...SIGIL_FIXERS,
  ...MISSING_INPUT_FIXERS,
  ...UNREAD_INPUT_FIXERS,
  ...CONTRACT_FIXERS,
];

/** A broken manifest is known only by its faults. */
const filesOf = ({ bundles, manifest, diagnostics }: MethodTree): SourceFile[] => [
  ...bundles,
  ...(manifest ? [manifest.file] : []),
  ...diagnostics.map(({ place }) => place.file),
];

/** The same for a file and for its edited copies. */
const originOf = (file: SourceFile): SourceFile => file.original ?? file;

export interface FixOptions {
  /** The trees whose files a fix may edit. The method's own, unless given. */
  readonly trees?: readonly MethodTree[];
  /** Takes every bundle for an old one. */
  readonly legacy?: boolean | undefined;
  /** The bundles that showed their age before earlier fixes took the signs away. */
  readonly knownOld?: ReadonlySet<SourceFile>;
  readonly fixers?: readonly Fixer[] | undefined;
}

/** The fixes of one checked method. */
export class Fixes {
  readonly survey: Survey;
  readonly faults: readonly Diagnostic[];
  private readonly editable: ReadonlySet<SourceFile>;

  constructor(
    method: CheckedMethod,
    private readonly options: FixOptions = {},
  ) {
    this.survey = new Survey(method);
    this.faults = [...method.errors, ...method.warnings];
    this.editable = new Set((options.trees ?? [method.sources.tree]).flatMap(filesOf));
  }

  of(fault: Diagnostic): Fix | undefined {
    const fix = this.proposalFor(fault);
    return fix && fix.edits.length > 0 && fix.edits.every(({ file }) => this.canEdit(file)) ? fix : undefined;
  }

  idOf(fault: Diagnostic): string {
    return this.survey.memo("ids", 0, () => idsOf(this.faults))(fault);
  }

  isOld(file: SourceFile): boolean {
    return this.options.legacy === true || this.oldFiles().has(originOf(file));
  }

  /** The bundles that hold something that nobody writes today. */
  oldFiles(): ReadonlySet<SourceFile> {
    const provesAge = (fault: Diagnostic): boolean =>
      (foreignExtension.is(fault) && /\.plx$/i.test(fault.params.name)) ||
      (unknownModel.is(fault) && fault.params.retired) ||
      this.firstOf(UPGRADERS, fault)?.provesAge === true;
    return this.survey.memo("old files", 0, () => {
      const found = this.faults.filter(provesAge).map(({ place }) => originOf(place.file));
      return new Set([...(this.options.knownOld ?? []), ...found]);
    });
  }

  /** A fault's item, with its fix, and with what looking for one has added to its hint. */
  explain(fault: Diagnostic, item: Item): Item {
    const sibling = declaringSibling(fault, this.survey);
    if (sibling) {
      const hint = `${sibling.name}, beside this bundle, declares it. Give the folder as the path, and not one file.`;
      return { ...item, hint, suggestions: undefined };
    }
    const fix = this.of(fault);
    if (!fix) return { ...item, hint: [item.hint, this.proposalFor(fault)?.doubt].filter(Boolean).join(" ") };
    const hint = [item.hint, fix.doubt, upgradeAdvice(fix)].filter(Boolean).join(" ");
    return { ...item, hint, fix: { id: this.idOf(fault), description: fix.description, safe: fix.safe } };
  }

  private proposalFor(fault: Diagnostic): Fix | undefined {
    const found = this.firstOf(this.options.fixers ?? FIXERS, fault);
    if (!(found?.needsAge || found?.whenOld) || !this.isOld(fault.place.file)) return found;
    const fix = found.whenOld ?? found;
    return { ...fix, safe: fix.safe || fix.needsAge === true };
  }

  /** Only a rename reaches the inputs file and the tests, and it has read them by now. */
  private canEdit(file: SourceFile): boolean {
    if (this.editable.has(file)) return true;
    const { sources } = this.survey.method;
    return !this.survey.bundleOf(file) && (file === sources.inputsFile() || !!sources.testFiles?.().includes(file));
  }

  private firstOf(fixers: readonly Fixer[], fault: Diagnostic): Fix | undefined {
    if (declaringSibling(fault, this.survey)) return undefined;
    for (const fixer of fixers) {
      const fix = fixer(fault, this.survey);
      if (fix) return fix;
    }
    return undefined;
  }
}

function upgradeAdvice({ upgrade, safe, needsAge, whenOld }: Fix): string | undefined {
  if (upgrade && safe) return "This was valid in the older language: call fix to upgrade it.";
  return (upgrade && needsAge) || whenOld ? "If the bundle is in the older language, call fix with legacy." : undefined;
}
