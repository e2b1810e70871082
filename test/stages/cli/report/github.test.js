import { join } from "node:path";
import test from "ava";
import { project } from "../../../support/project.js";
import { doubtful, example, failing, HOSTILE, HOSTILE_SHOWN, render, report, warning } from "./_reports.js";

const unescape = (text) => text.replace(/%(0D|0A|3A|2C|25)/g, decodeURIComponent);

/** Reads every line as a workflow command: `::name key=value,key=value::message`. */
function parseCommands(text) {
  return text
    .trimEnd()
    .split(/\r|\n/)
    .map((line) => {
      const [, level, properties, message] = /^::(\w+) (.*?)::(.*)$/.exec(line);
      const pairs = properties.split(",").map((pair) => /^(\w+)=(.*)$/.exec(pair).slice(1).map(unescape));
      return { level, ...Object.fromEntries(pairs), message: unescape(message) };
    });
}

test("failures and warnings become annotations on the document's lines", (t) => {
  const examples = [
    failing([{ code: "TS2345", endColumn: 8, hint: "Pass a number." }]),
    failing([{ line: 11, endLine: 13, endColumn: 2 }], { line: 9 }),
    failing([{ line: 21 }], { line: 20, status: "known" }),
    example({ line: 30 }),
  ];
  const commands = parseCommands(render("github", report(examples, { warnings: [warning()] })));
  t.is(commands.length, 3);
  t.deepEqual(commands[0], {
    level: "error",
    file: "README.md",
    line: "5",
    col: "5",
    endColumn: "8",
    title: "README.md - Guide (line 3)",
    message: "TS2345: Not a number.\n\nhint: Pass a number.\nrerun: npx doctest README.md:3",
  });
  t.like(commands[1], { line: "11", endLine: "13", col: undefined });
  t.like(commands[2], { level: "warning", line: "3", title: "invalid-attribute" });
});

test("a doubtful mistake is one warning that says why, and the past and generated pages share one", (t) => {
  const minor = Array.from({ length: 30 }, (_, index) => doubtful("generated", 100 + index, { exclude: "docs/api" }));
  const guess = failing([{ hint: "Took `app` from line 1." }, { line: 6 }], { diagnosis: "mistake", doubt: "guess" });
  const run = report([failing([{ line: 1 }]), guess, doubtful("history", 50), ...minor]);
  const commands = parseCommands(render("github", run));
  t.deepEqual(
    commands.map(({ level, line }) => [level, line]),
    [
      ["error", "1"],
      ["warning", "5"],
      ["warning", undefined],
      ["error", undefined],
    ],
  );
  t.regex(commands[1].message, /Took `app` from line 1\.\nmistake; in doubt: the error rests on a guess/);
  t.regex(commands[2].message, /README\.md:50:5[^]*docs\/api \(30 examples\)[^]*"exclude": \["docs\/api"\]/);
  t.regex(commands[3].message, /^32 examples .* --accept$/);
});

test("a clean run prints nothing", (t) => {
  t.is(render("github", report([example()])), "");
});

test("paths are relative to the workspace", (t) => {
  const context = { cwd: "/repo/packages/a", env: { GITHUB_WORKSPACE: "/repo" } };
  t.is(parseCommands(render("github", report([failing([{}])]), context))[0].file, "packages/a/README.md");
});

test("a symbolic link may lead to the workspace", (t) => {
  const { root } = project(t, { link: { link: "repo" }, "repo/a/README.md": "" });
  const context = { cwd: join(root, "repo/a"), env: { GITHUB_WORKSPACE: join(root, "link") } };
  const run = report([failing([{}])]);
  t.is(parseCommands(render("github", run, context))[0].file, "a/README.md");
  t.regex(render("sarif", run, context), /"uri": ?"a\/README.md"/);
});

test("names, paths and messages stay inside their annotation", (t) => {
  const run = report([failing([{ file: "a,b::c.md", message: `first\n${HOSTILE}` }], { name: HOSTILE })]);
  const [command, ...others] = parseCommands(render("github", run));
  t.deepEqual(others, []);
  t.like(command, { file: "a,b::c.md", title: HOSTILE_SHOWN });
  t.true(command.message.includes(HOSTILE_SHOWN));
});

for (const name of ["default", "dot", "json", "junit", "tap"]) {
  test(`under GitHub Actions, no text starts a command through ${name}`, (t) => {
    const fields = { file: "::error::.md", message: HOSTILE, hint: HOSTILE, stated: HOSTILE, actual: `${HOSTILE}!` };
    const run = report([
      failing([fields], { name: HOSTILE, output: HOSTILE }),
      failing([fields], { diagnosis: "mistake", doubt: "guess" }),
      doubtful("history", 9, { exclude: HOSTILE }),
      failing([fields], { diagnosis: "environment", lacks: [{ kind: "dependency", isSource: true, name: HOSTILE }] }),
    ]);
    const before = [..." \u200b::error::split\n##[error]split\n"].map((text) => ({ type: "output", name: "a", text }));
    const text = render(name, run, { before, env: { GITHUB_ACTIONS: "true" } });
    t.notRegex(text, /^[\s\u200b]*::|##\[/m);
    t.true(text.includes("日本"));
  });
}

test("elsewhere, such text is left as it is", (t) => {
  const before = [{ type: "output", name: "a", text: "::1 ##[x]\n" }];
  t.true(render("default", report([example()]), { before }).startsWith("::1 ##[x]\n"));
});
