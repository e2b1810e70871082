local scenario = vim.json.decode(vim.env.SCENARIO)

local function step(name, holds)
  assert(vim.wait(60000, holds, 50), "Neovim: timed out at: " .. name)
  io.stdout:write("Neovim: ", name, "\n")
end

local function ask(method, params)
  local client = vim.lsp.get_clients({ bufnr = 0, name = "tskeptic" })[1]
  local answer = client:request_sync(method, params, 60000, 0)
  assert(answer and not answer.err, vim.inspect(answer))
  return answer.result
end

local function errors_on(line)
  return vim.diagnostic.get(0, { lnum = line - 1, severity = vim.diagnostic.severity.ERROR })
end

vim.cmd("filetype on")
vim.cmd.edit(vim.fs.joinpath(scenario.folder, scenario.page))
local page = vim.api.nvim_get_current_buf()
step("the server starts", function()
  return #vim.lsp.get_clients({ bufnr = 0, name = "tskeptic" }) == 1
end)

vim.api.nvim_buf_set_lines(0, -1, -1, false, { "", "```ts", scenario.name .. scenario.call, scenario.slip, "```" })
local slip = vim.api.nvim_buf_line_count(0) - 1
local call = slip - 1
step("a slip is marked", function()
  return #errors_on(slip) == 1
end)

vim.api.nvim_win_set_cursor(0, { call, 3 })
local place = vim.lsp.util.make_position_params(0, "utf-16")
step("a name is completed and explained", function()
  local is_offered = vim.iter(ask("textDocument/completion", place)):any(function(item)
    return item.label == scenario.name
  end)
  return is_offered and ask("textDocument/hover", place).contents.value:find(scenario.name, 1, true) ~= nil
end)

vim.api.nvim_win_set_cursor(0, { slip, errors_on(slip)[1].col })
vim.lsp.buf.code_action({
  apply = true,
  filter = function(action)
    return action.isPreferred
  end,
})
step("a quick fix mends the slip", function()
  return vim.fn.getline(slip) == scenario.mended and #errors_on(slip) == 0
end)

vim.lsp.codelens.enable()
vim.api.nvim_win_set_cursor(0, { call - 1, 0 })
step("the example has a lens", function()
  return vim.iter(vim.lsp.codelens.get({ bufnr = 0 })):any(function(found)
    return found.lens.range.start.line == call - 2
  end)
end)
vim.lsp.codelens.run()
step("running it marks the wrong result", function()
  return #errors_on(call) == 1 and errors_on(call)[1].code == "mismatch"
end)

vim.cmd("hide edit " .. vim.fn.fnameescape(vim.fs.joinpath(scenario.folder, scenario.source)))
step("the server takes the source file", function()
  return #vim.lsp.get_clients({ bufnr = 0, name = "tskeptic" }) == 1
end)
vim.fn.search("\\V" .. scenario.declaration, "e")
vim.lsp.buf.rename(scenario.newName)
step("a rename in the library reaches the page", function()
  local line = vim.api.nvim_buf_get_lines(page, slip - 1, slip, true)[1]
  return line == scenario.mended:gsub(scenario.renamed, scenario.newName)
end)
