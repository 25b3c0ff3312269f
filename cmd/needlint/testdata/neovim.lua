-- A user's session in Neovim, on the project of the editor's tests.
local patience = 60000

local function await(what, holds)
  assert(vim.wait(patience, holds, 10), "waited in vain for " .. what .. ": " .. vim.inspect(vim.diagnostic.get()))
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer or 0, 0, -1, true), "\n")
end

local function has(haystack, needle)
  return haystack:find(needle, 1, true) ~= nil
end

local function edit(file)
  vim.cmd("hide edit " .. file)
  await("the server", function()
    local _, client = next(vim.lsp.buf_get_clients(0))
    return client ~= nil and client.initialized
  end)
  return vim.api.nvim_get_current_buf()
end

local function go_to(pattern)
  vim.cmd("normal! gg")
  assert(vim.fn.search(pattern, "cW") > 0, "no " .. pattern)
end

local function press(keys)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(keys, true, false, true), "xt", false)
end

local function faults(buffer)
  return vim.diagnostic.get(buffer, { severity = { min = vim.diagnostic.severity.WARN } })
end

local function underlines(buffer, expected)
  return function()
    local d = faults(buffer)[1]
    return d ~= nil and vim.api.nvim_buf_get_lines(buffer, d.lnum, d.lnum + 1, true)[1]:sub(d.col + 1, d.end_col) == expected
  end
end

local function is_clean()
  return #faults() == 0
end

local function hover(expected)
  vim.lsp.buf.hover()
  await("a hover with " .. expected, function()
    for _, window in ipairs(vim.api.nvim_list_wins()) do
      if vim.api.nvim_win_get_config(window).relative ~= "" and has(text(vim.api.nvim_win_get_buf(window)), expected) then
        vim.api.nvim_win_close(window, true)
        return true
      end
    end
    return false
  end)
end

local function act(title)
  local taken = false
  vim.ui.select = function(items, options, choose)
    for _, item in ipairs(items) do
      if not taken and has(options.format_item(item), title) then
        taken = true
        choose(item)
      end
    end
  end
  vim.lsp.buf.code_action()
  await("the action " .. title, function()
    return taken
  end)
end

local function git(arguments)
  local output = vim.fn.system("git -c user.name=test -c user.email=test@example.invalid " .. arguments)
  assert(vim.v.shell_error == 0, output)
end

local function session()
  local source = edit("src/lift.py")
  await("the record above the function", function()
    vim.lsp.codelens.refresh()
    local lens = vim.lsp.codelens.get(source)[1]
    return lens ~= nil and lens.command.title == "IMPL_DEPART: Depart"
  end)
  go_to("depart")
  hover("kilos > 630")

  -- The number stands after characters of two and of four bytes.
  local design = edit("docs/design.rst")
  go_to("630")
  hover("confirmed")
  press("ciw600<Esc>")
  await("the finding on the sentence", underlines(design, "600"))
  await("the finding on the code", underlines(source, "kilos > 630"))
  hover("contradicted")
  act("Take the code's sentence")
  await("the sentence to be true", is_clean)
  assert(has(text(), "630") and has(text(), "matters. "), text())

  go_to("TASK_MOTION")
  press("GoSee :need:`IMP")
  local position = { line = vim.fn.line(".") - 1, character = #vim.fn.getline(".") }
  local asked = { textDocument = vim.lsp.util.make_text_document_params(), position = position }
  local _, offers = next(vim.lsp.buf_request_sync(0, "textDocument/completion", asked, patience))
  vim.lsp.util.apply_text_edits({ offers.result.items[1].textEdit }, design, "utf-16")
  assert(vim.fn.getline("$") == "   See :need:`IMPL_DEPART", vim.fn.getline("$"))
  press("dd")

  go_to("REQ_LOAD")
  vim.lsp.buf.definition()
  await("the jump to the record", function()
    return vim.fn.expand("%:t") == "index.rst" and vim.fn.line(".") == 5
  end)
  local index = edit("docs/index.rst")
  go_to("REQ_LOAD")
  vim.lsp.buf.references()
  await("the references", function()
    return #vim.fn.getqflist() == 5
  end)
  vim.cmd("cclose")
  vim.lsp.buf.rename("REQ_WEIGHT")
  await("the renamed id", function()
    return has(text(design), ":satisfies: REQ_WEIGHT") and has(text(index), "🛗 :need:`REQ_WEIGHT` holds")
  end)
  assert(has(text(vim.fn.bufnr("tests/test_lift.py")), "🛗 Verifies: REQ_WEIGHT"))
  assert(vim.fn.system("git status --porcelain --ignored") == "", "a file was written")
  vim.cmd("silent wall")
  await("the renamed project to be true", is_clean)

  local settings = edit(".needlint.yaml")
  press("irules: [<Esc>")
  await("the broken settings", function()
    return #faults(settings) == 1 and #faults(design) == 1
  end)
  press("ccdocs: [docs]<Esc>")
  await("the mended settings", is_clean)

  vim.cmd("bdelete " .. source)
  git("commit --quiet --all --message=renamed")
  git("checkout --quiet -b moved")
  git("mv src/lift.py src/car.py")
  git("commit --quiet --message=moved")
  await("the other branch", underlines(design, "src/lift.py"))
  git("checkout --quiet main")
  await("the first branch", is_clean)
  git("checkout --quiet moved")
  await("the other branch again", underlines(design, "src/lift.py"))
  edit("docs/design.rst")
  go_to("src/lift.py")
  act("Cite `src/car.py`")
  assert(has(text(), ":source_doc: src/car.py"), text())
end

-- A script that is sourced at the start runs before the editor is ready.
vim.schedule(function()
  local passed, fault = xpcall(session, debug.traceback)
  io.stdout:write(passed and "all steps passed\n" or fault .. "\n")
  vim.cmd(passed and "qall!" or "cquit")
end)
