-- Drives `pml lsp` from headless Neovim, set up with the very lines that docs/editors.md gives.
-- Run from the root, with pml on the PATH: nvim --clean --headless -l editors/neovim/test.lua

local manual = table.concat(vim.fn.readfile("docs/editors.md"), "\n")
assert(load(manual:match("```lua\n(.-)```")))()

local function wait(what, condition)
  assert(
    vim.wait(60000, condition, 20),
    "no " .. what .. " in:\n" .. vim.inspect(vim.diagnostic.get())
  )
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

local function go_to(pattern)
  vim.fn.cursor(1, 1)
  assert(vim.fn.search(pattern, "c") > 0, "no " .. pattern .. " in:\n" .. text())
end

local function expect(codes)
  wait(table.concat(codes, ", "), function()
    local found = vim.tbl_map(function(it)
      return it.code
    end, vim.diagnostic.get(0))
    return vim.deep_equal(found, codes)
  end)
end

local function act(title)
  vim.lsp.buf.code_action({
    apply = true,
    filter = function(action)
      return action.title == title
    end,
  })
end

local project = vim.fn.tempname() .. " é"
vim.fn.mkdir(project)
vim.fn.writefile({ "edition = 2021" }, project .. "/pml.toml")
vim.fn.writefile(
  { "val rec same : ∀n∈nat, add n Zero ≡ n = fun n { {- -} }" },
  project .. "/main.pml"
)
vim.cmd.edit(vim.fn.fnameescape(project .. "/main.pml"))
local main = vim.api.nvim_get_current_buf()

expect({ "scope" })
local error = vim.diagnostic.get(0)[1]
assert(text():sub(error.col + 1, error.end_col) == "nat", "the place is counted wrongly")
go_to("nat")
act("Add `include lib.nat`")
expect({ "hole" })

go_to("{-")
act("Split `n` into cases")
expect({ "hole", "hole" })

go_to("S.*\\zs{-")
vim.lsp.buf.hover()
wait("hover", function()
  return vim.b.lsp_floating_preview ~= nil
end)
local hover = text(vim.api.nvim_win_get_buf(vim.b.lsp_floating_preview))
assert(hover:find("n ≡ S[n1]", 1, true) and hover:find("⊢", 1, true), hover)

go_to("{-")
act("Try `auto`")
expect({ "hole" })
go_to("{-")
act("Try `auto`")
expect({})

go_to("∀\\zsn")
vim.lsp.buf.rename("number")
wait("renaming", function()
  return text():find("∀number∈nat, add number Zero ≡ number", 1, true) ~= nil
end)

vim.api.nvim_buf_set_lines(0, -1, -1, true, { "val  two:nat=S[S[Zero]]" })
vim.lsp.buf.format({ timeout_ms = 60000 })
assert(text():find("val two : nat = S[S[Zero]]", 1, true), text())

go_to("add")
vim.lsp.buf.definition()
wait("jump", function()
  return vim.api.nvim_get_current_buf() ~= main
end)
assert(vim.fn.expand("<cword>") == "add" and vim.fn.expand("%:t") == "nat.pml", text())
print("Neovim: all is well\n")
