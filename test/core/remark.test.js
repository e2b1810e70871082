import test from "ava";
import { remark } from "remark";
import remarkMdx from "remark-mdx";
import remarkDoctest from "tskeptic/remark";
import { VFile } from "vfile";
import { fence } from "../support/project.js";

const render = async (text, ...plugins) => String(await remark().use(plugins).use(remarkDoctest).process(text));

test("hidden lines and our attributes go, and other tools' words stay", async (t) => {
  const code = "# setUp();\n#\nclass A {\n  ##a;\n  #b;\n}\n`\n# kept`;\n# tearDown();";
  const info = 'ts,no_run ignore (too slow) title="a b.ts" should_panic(expected = "a b") {1,3}';
  t.is(await render(fence(code, info)), fence("class A {\n  #a;\n  #b;\n}\n`\n# kept`;", 'ts title="a b.ts" {1,3}'));
  t.is(await render(fence("1;", "compile_fail,TS2345")), fence("1;", "ts"));
});

test("other languages are left as they are", async (t) => {
  const page = [fence("# a comment", "sh ignore"), fence("# printed", "output"), fence("# plain", "")].join("\n");
  t.is(await render(page), page);
});

test("directives and set-up go, in Markdown and MDX", async (t) => {
  t.is(await render("<!-- doctest:setup\nconst a = 1;\n-->\n\n<!-- kept -->\n"), "<!-- kept -->\n");
  t.is(await render(`{/* doctest: no_run */}\n\n${fence("1;")}`, remarkMdx), fence("1;"));
});

test("given a report, each failing block of the file gets its diagnosis, and a message unless it is known", (t) => {
  const result = (line, status, diagnosis, file = "docs/a.md") => {
    const problems = [{ file, line: line + 1, column: 2, message: "Wrong." }];
    return { file, line, status, diagnosis, problems, assumed: [{ kind: "elided" }] };
  };
  const examples = [
    result(1, "failed", "mistake"),
    result(4, "failed", "fragment"),
    result(7, "known", "fragment"),
    result(10, "failed", "mistake", "b.md"),
  ];
  const processor = remark().use(remarkDoctest, { report: { examples } });
  const file = new VFile({ path: "docs/a.md", value: fence("a;").repeat(4) });
  const tree = processor.runSync(processor.parse(file), file);
  t.deepEqual(
    tree.children.map(({ data }) => data?.hProperties.dataDoctest),
    ["mistake", "fragment", "fragment", undefined],
  );
  t.deepEqual(
    file.messages.map(({ line, ruleId, reason }) => [line, ruleId, reason]),
    [
      [2, "mistake", "Wrong."],
      [5, "fragment", "fragment: code left out"],
    ],
  );
});

test("a doubtful mistake's block and message say why it is in doubt", (t) => {
  const problems = [{ file: "a.md", line: 2, column: 1, message: "Wrong." }];
  const sure = { file: "a.md", line: 1, status: "failed", diagnosis: "mistake", problems };
  const processor = remark().use(remarkDoctest, {
    report: { examples: [sure, { ...sure, line: 4, doubt: "history" }] },
  });
  const file = new VFile({ path: "a.md", value: fence("a;").repeat(2) });
  t.deepEqual(
    processor.runSync(processor.parse(file), file).children.map(({ data }) => data.hProperties),
    [{ dataDoctest: "mistake" }, { dataDoctest: "mistake", dataDoctestDoubt: "history" }],
  );
  t.like(file.messages, [{ reason: "Wrong." }, { ruleId: "mistake" }]);
  t.regex(file.messages[1].reason, /^Wrong\. \(in doubt: it is about the past/);
});
