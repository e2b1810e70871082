import test from "ava";
import { FLAGS, flagOf, SETTINGS } from "../../../../packages/service/src/options/declarations.ts";
import { helpText } from "../../../../packages/cli/src/command/help.ts";
import { parseFlags } from "../../../../packages/cli/src/command/parse-flags.ts";
import { settingsSchema } from "../../../../packages/service/src/options/schema.ts";
import { readSettings, validateOptions } from "../../../../packages/service/src/options/validate.ts";

const parse = (line) => parseFlags(line.split(" "));
const refuses = (t, action, message) => t.throws(action, { name: "UsageError", message });

test("flags become options in camelCase, with numbers converted and repeats collected", (t) => {
  t.deepEqual(parse("a.md --no-run --timeout 5 --filter x --filter=y -h b.md"), {
    paths: ["a.md", "b.md"],
    noRun: true,
    timeout: 5,
    filter: ["x", "y"],
    help: true,
  });
});

test("`--` is dropped before a flag, and otherwise ends the flags", (t) => {
  t.deepEqual(parse("-- --list"), { paths: [], list: true });
  t.deepEqual(parse("-- -odd.md"), { paths: ["-odd.md"] });
});

test("a flag is not taken for a value, unless it is joined with = or is for the runtool", (t) => {
  refuses(t, () => parse("--filter --list"), "--filter needs a value, as in --filter TEXT.");
  refuses(t, () => parse("--filter"), "--filter needs a value, as in --filter TEXT.");
  t.deepEqual(parse("--filter=--list").filter, ["--list"]);
  t.deepEqual(parse("--runtool-arg --watch").runtoolArg, ["--watch"]);
});

test("an output file belongs to the reporter before it, unless it names one", (t) => {
  const { outputFile } = parse("--output-file a --reporter tap --output-file b --output-file json=c --reporter dot");
  t.deepEqual(outputFile, ["a", "tap=b", "json=c"]);
});

test("a mistake in a flag is told with its cure", (t) => {
  refuses(t, () => parse("--noRun"), "There is no flag --noRun. Did you mean --no-run?");
  refuses(t, () => parse("--zzzzzz"), "There is no flag --zzzzzz. doctest --help lists them.");
  refuses(t, () => parse("--list=yes"), "--list takes no value.");
  refuses(t, () => parse("--test-threads 1.5"), '--test-threads must be a whole number from 1 to 1024, not "1.5".');
  refuses(t, () => parse("--network some"), '--network must be one of none, local, all, not "some".');
  for (const shard of ["0/2", "3/2", "1", "a/b"]) refuses(t, () => parse(`--shard ${shard}`), /must be i\/n/);
  t.is(parse("--shard 2/2").shard, "2/2");
});

test("settings are given in their normal form", (t) => {
  const unchanged = { entry: { ".": "a.ts", "./*": "*.ts" }, lints: { "empty-block": "deny" } };
  const settings = readSettings({ $schema: "x", exclude: "old", ...unchanged }, "package.json");
  t.deepEqual(settings, { exclude: ["old"], ...unchanged });
});

test("a mistake in a setting names the setting and its file", (t) => {
  const read = (field) => () => readSettings(field, "a.json");
  refuses(t, read({ no_run: true }), 'There is no setting "no_run" under "doctest" in a.json. Did you mean "noRun"?');
  refuses(t, read({ watch: true }), /There are: passWithNoTests, /);
  refuses(t, read({ bail: 1 }), 'The setting "bail" under "doctest" in a.json must be true or false, not 1.');
  const invalid = [
    { alias: "a-b" },
    { exclude: ["a", 1] },
    { entry: ["a.ts"] },
    { entry: { main: "a.ts" } },
    { lints: "deny" },
    { lints: { "empty-block": "error" } },
    { lints: { toString: "deny" } },
  ];
  for (const field of invalid) refuses(t, read(field), /^The setting .* must be /);
});

test("the options of doctest() are checked as flags are", (t) => {
  t.like(validateOptions({ cwd: "a", filter: "x", bail: undefined }), { cwd: "a", filter: ["x"] });
  refuses(t, () => validateOptions({ paths: "a.md" }), 'The option "paths" must be a list of strings.');
  refuses(t, () => validateOptions({ alias: "a" }), /^There is no option "alias"\./);
});

test("the help and the schema follow from the declarations", (t) => {
  const help = helpText();
  for (const { name } of FLAGS) t.regex(help, new RegExp(`^ {2}(-., )?${flagOf(name)} `, "m"));
  t.regex(help, /^ {2}--timeout MS \* +Each example's/m);
  t.regex(help, /^Settings, under "doctest" in package.json\n {2}include +The documents/m);
  t.deepEqual(Object.keys(settingsSchema().properties), ["$schema", ...SETTINGS.map(({ name }) => name)]);
});
