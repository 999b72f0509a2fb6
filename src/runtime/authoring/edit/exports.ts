import { isExported } from "../../library/calls.js";
import { exportListsOf } from "../../library/names/references.js";
import { nodeAt, outlineOf } from "../../toml/outline.js";
import { writeSection } from "../../toml/write.js";
import type { Draft } from "./draft.js";

function addExport(draft: Draft, domain: string, code: string): void {
  const { tree } = draft.sources;
  const file = tree.manifest?.file;
  const list = exportListsOf(tree).find((one) => one.domain === domain);
  if (!file || list?.codes.includes(code)) return;
  const [path, value] = [["exports", ...domain.split(".")], { pipes: [code] }];
  if (list) draft.apply([{ op: "insert", file, path: [...list.place.path, list.codes.length], value: code }]);
  else if (nodeAt(outlineOf(file), path))
    draft.apply([{ op: "set", file, path: [...path, "pipes"], value: value.pipes }]);
  else draft.apply([{ op: "set", file, path, value, section: writeSection(path, value, () => false) }]);
}

/** After a pipe has changed its domain: its export follows it, and each call that now crosses a domain is allowed. */
export function exportAcrossDomains(draft: Draft, code: string, from: string, to: string): void {
  const list = exportListsOf(draft.sources.tree).find(({ domain, codes }) => domain === from && codes.includes(code));
  if (list) {
    const { file, path } = list.place;
    const emptied = list.isAlone ? path.slice(0, -1) : path;
    draft.apply([
      { op: "remove", file, path: list.codes.length === 1 ? emptied : [...path, list.codes.indexOf(code)] },
    ]);
    addExport(draft, to, code);
  }
  const { pipes } = draft.index.library;
  const { tree } = draft.sources;
  const moved = pipes.get(`${to}.${code}`);
  for (const caller of pipes.values()) {
    for (const { target } of caller.calls) {
      const crosses =
        target?.tree === tree && target.domain !== caller.domain && (caller === moved || target === moved);
      if (crosses && !isExported(tree, target.bundle, target.code)) addExport(draft, target.domain, target.code);
    }
  }
}
