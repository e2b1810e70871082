// What the run has to say of the baseline: what it recorded, what is stale, and what limits the guard.
import { groupBy } from "@tskeptic/core";
import type { Additions, BaselineChanges, Report } from "tskeptic/service";
import { hasSetupFault } from "../setup-faults.ts";
import type { TextLayout } from "../text/layout.ts";
import { oneLine } from "../text/printable.ts";
import { hanging, wrap } from "../text/width.ts";
import { formatPlace, indent, paragraphs, pluralize } from "../text/wording.ts";

/** The first version of the file that records every example. */
const GUARDING_VERSION = 3;
/** How many documents' placeholders are listed. The file has them all. */
const MOST_DOCUMENTS = 40;

export function baselineSection({ baseline }: Report, layout: TextLayout): string[] {
  if (!baseline) return [];
  const { palette, wrapAt } = layout;
  const { fixed, gone, recorded, added, version = GUARDING_VERSION } = baseline;
  const file = oneLine(baseline.file);
  const list = (label: string, entries: BaselineChanges["fixed"]): string[] =>
    entries.map(({ name }) => `  ${label} ${oneLine(name)}`);
  const changes = [...list(palette.green("fixed"), fixed), ...list(palette.yellow("gone "), gone)];

  if (recorded !== undefined) {
    const headline = palette.bold(`Recorded ${pluralize(recorded, "known failure")} in ${file}`);
    return paragraphs([
      [headline, ...indent(countLines(added, layout)), ...changes],
      ...placeholderBlocks(added, layout),
    ]);
  }
  const stale = [
    palette.bold(`${file} has ${pluralize(changes.length, "stale entry", "stale entries")}`),
    ...changes,
    `Run with --accept to remove ${changes.length === 1 ? "it" : "them"}.`,
  ];
  const upgrade = `${file} is in version ${version}. Once the examples are right, run with --accept for the stronger guard, under which no example that nobody edited gets worse in silence.`;
  return paragraphs([changes.length > 0 ? stale : [], version < GUARDING_VERSION ? wrap(upgrade, wrapAt) : []]);
}

function countLines(added: Additions | undefined, { wrapAt }: TextLayout): string[] {
  if (!added) return [];
  const { sure, doubtful, environment, fragment, passed } = added.examples;
  const counts = [
    sure > 0 && pluralize(sure, "sure mistake"),
    doubtful > 0 && pluralize(doubtful, "doubtful mistake"),
    environment > 0 && `${environment} for the environment`,
    fragment > 0 && pluralize(fragment, "fragment"),
    passed > 0 && `${passed} passing`,
  ].filter(Boolean);
  return wrap(`new: ${counts.join(", ") || "none"}`, wrapAt - "  ".length);
}

function placeholderBlocks(added: Additions | undefined, { palette, wrapAt }: TextLayout): string[][] {
  const { placeholders = [] } = added ?? {};
  const entryLines = (text: string): string[] => hanging("  ", 4, [text], wrapAt);
  const slips = placeholders.flatMap(({ name, hint, ...place }) =>
    hint ? entryLines(`${formatPlace(place)} ${oneLine(name)}: ${oneLine(hint)}`) : [],
  );
  const others = placeholders.filter(({ hint }) => !hint);
  const byFile = Array.from(groupBy(others, ({ file }) => file));
  const lists = byFile
    .slice(0, MOST_DOCUMENTS)
    .flatMap(([file, items]) => entryLines(oneLine(`${file}: ${items.map(({ name }) => name).join(", ")}`)));
  const unlisted = byFile.length - MOST_DOCUMENTS;
  const rest = unlisted > 0 ? [palette.dim(`  … and those of ${pluralize(unlisted, "more document")}`)] : [];
  return [
    slips.length > 0 ? [palette.yellow("Recorded as placeholders, though they look like slips"), ...slips] : [],
    lists.length > 0 ? ["New placeholders, which should all be the reader's own", ...lists, ...rest] : [],
  ];
}

/** What may have kept `--against` from seeing a regression. */
export function againstSection({ against, examples }: Report, { palette, wrapAt }: TextLayout): string[] {
  if (!against) return [];
  const { fault, lockfiles } = against;
  const ref = oneLine(against.ref);
  const untested = examples.filter((result) => result.status === "known" && hasSetupFault(result)).length;
  const notes = [
    fault && `Examples could not be tested at ${ref}, so they count as new. ${oneLine(fault)}`,
    lockfiles &&
      `${oneLine(lockfiles.join(", "))} changed. Both sides were tested with the dependencies that are installed now, so what a dependency broke counts as known.`,
    untested > 0 &&
      `The set-up keeps ${pluralize(untested, "example")} from being tested, here and at ${ref}. Run without --against for the cure.`,
  ];
  return paragraphs(notes.map((note) => (note ? wrap(note, wrapAt).map(palette.yellow) : [])));
}
