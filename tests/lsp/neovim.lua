-- Works `splc lsp` through Neovim's own client. `.ci/editor` runs this in an empty folder, after the
-- set-up that docs/editors.md gives.

local function await(what, condition)
  assert(vim.wait(60000, condition, 10), "waited in vain for " .. what)
end

local function lines()
  return vim.api.nvim_buf_get_lines(0, 0, -1, true)
end

local function expect(found, expected)
  assert(vim.deep_equal(found, expected), vim.inspect({ found = found, expected = expected }))
end

local function open(name, text)
  vim.fn.writefile(text, name)
  vim.cmd("edit " .. name)
  await("the server", function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client and client.initialized
  end)
end

local function put_cursor_on(line, word)
  vim.api.nvim_win_set_cursor(0, { line, lines()[line]:find(word, 1, true) - 1 })
end

-- The text that the only diagnostic underlines. Neovim has turned its UTF-16 columns into bytes.
local function underlined()
  await("a diagnostic", function() return #vim.diagnostic.get(0) == 1 end)
  local diagnostic = vim.diagnostic.get(0)[1]
  return lines()[diagnostic.lnum + 1]:sub(diagnostic.col + 1, diagnostic.end_col)
end

-- The file that Neovim jumps to, and the text from its cursor on.
local function definition(line, word)
  put_cursor_on(line, word)
  local function place() return { vim.fn.expand("%:t"), vim.api.nvim_win_get_cursor(0) } end
  local before = place()
  vim.lsp.buf.definition()
  await("a jump", function() return not vim.deep_equal(place(), before) end)
  return { vim.fn.expand("%:t"), vim.api.nvim_get_current_line():sub(vim.fn.col(".")) }
end

local function formatted()
  local format = vim.lsp.buf.format or vim.lsp.buf.formatting_sync
  format(vim.lsp.buf.format and { timeout_ms = 60000 } or {}, 60000)
  return lines()
end

local function ask(method, params)
  local _, answer = next(vim.lsp.buf_request_sync(0, "textDocument/" .. method, params, 60000))
  return answer.result
end

local function spl()
  open("a.spl", { "var count=1;\r", 'main(){print("😀é");print(cuont);}\r' })
  expect(underlined(), "cuont")
  vim.cmd("2s/cuont/count/")
  await("the error to go", function() return #vim.diagnostic.get(0) == 0 end)

  put_cursor_on(2, "count")
  expect(ask("hover", vim.lsp.util.make_position_params()).contents.value, "count :: Int")
  local range = { start = { line = 0, character = 0 }, ["end"] = { line = 1, character = 0 } }
  local document = vim.lsp.util.make_text_document_params()
  expect(ask("inlayHint", { textDocument = document, range = range })[1].label, ": Int")

  vim.lsp.buf.rename("größe")
  await("the rename", function() return lines()[1] == "var größe=1;" end)
  expect(definition(2, "größe"), { "a.spl", "größe=1;" })
  expect(formatted(), { "var größe = 1;", "main() {", '    print("😀é");', "    print(größe);", "}" })
end

local function other_files()
  vim.fn.writefile({ "// é", "get(p) :: Int* -> Int { return *p; }" }, "lib.spl")
  open("b.spl", { '#include "lib.spl"', "main() { var x = 1; print(get(&x)); }" })
  expect(definition(2, "get"), { "lib.spl", "get(p) :: Int* -> Int { return *p; }" })

  open("a.spiral", { '(program (import std) (println "😀" nothing))' })
  expect(underlined(), "nothing")
  assert(definition(1, "println")[2]:find("^println %("))
end

local function other_languages()
  open("a.splb", { "int main () { return true; }" })
  expect(underlined(), "true")

  open("a.l0", { "function f(x)  x", 'print(f("😀")+y)' })
  expect(underlined(), "y")
  expect(definition(2, "f("), { "a.l0", "f(x)  x" })

  open("a.ssm", { "bra end", "end: ldc 1 2" })
  expect(underlined(), "2")
  expect(definition(1, "end"), { "a.ssm", "end: ldc 1 2" })
  expect(formatted(), { "    bra end", "end:", "    ldc 1 2" })
end

local has_passed, failure = xpcall(function()
  spl()
  other_files()
  other_languages()
end, debug.traceback)
io.stderr:write((has_passed and "Neovim and splc agree" or failure) .. "\n")
vim.cmd(has_passed and "qall!" or "cquit!")
