-- What a user does in Neovim. `main.rs` checks the file that comes of it.

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), 'tx', false)
end

local function await(what, holds)
  assert(vim.wait(20000, holds, 10), 'no ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get(0)))
end

local function session()
  vim.cmd('edit a.lua')
  await('server', function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)())
    return client and client.initialized
  end)

  keys('Goprint(twice(1)<Esc>')
  await('diagnostic', function()
    local all = vim.diagnostic.get(0)
    return #all == 1 and all[1].message:find('is never closed', 1, true)
  end)
  vim.ui.select = function(items, _, choose) choose(items[1]) end
  vim.lsp.buf.code_action()
  await('quick fix', function() return #vim.diagnostic.get(0) == 0 end)

  keys('oprint(tw)<Esc>')
  -- The completion comes later than the keys that ask for it, so one more key waits in insert mode.
  vim.keymap.set('i', '<F2>', function()
    await('completion', function() return vim.fn.getline(5) == 'print(twice)' end)
  end)
  keys('i<C-x><C-o><F2><Esc>')

  vim.lsp.buf.definition()
  await('jump', function() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 1, 15 }) end)
  vim.lsp.buf.rename('double')
  await('rename', function() return vim.fn.getline(5) == 'print(double)' end)
  vim.cmd('write')

  local window = vim.api.nvim_get_current_win()
  vim.lsp.buf.document_symbol()
  await('outline', function()
    local items = vim.list_extend(vim.fn.getloclist(window), vim.fn.getqflist())
    local texts = vim.tbl_map(function(item) return item.text end, items)
    return vim.deep_equal(texts, { '[Function] double', '[Variable] value' })
  end)
end

local passed, reason = pcall(session)
io.stderr:write(reason or '')
vim.cmd(passed and 'quitall!' or 'cquit')
