-- What a user does in Neovim. `neovim.rs` checks the file that comes of it.

local function keys(typed)
  vim.api.nvim_feedkeys(vim.api.nvim_replace_termcodes(typed, true, false, true), 'tx', false)
end

local function await(what, holds)
  assert(vim.wait(20000, holds, 10), 'no ' .. what .. ': ' .. vim.inspect(vim.diagnostic.get(0)))
end

local function shown(line, column, message)
  await(message, function()
    local all = vim.diagnostic.get(0)
    return #all == 1 and all[1].lnum == line and all[1].col == column and all[1].message:find(message, 1, true)
  end)
end

local function mended()
  await('clean file', function() return #vim.diagnostic.get(0) == 0 end)
end

local function session()
  vim.cmd('edit a.logical')
  await('server', function()
    local _, client = next((vim.lsp.get_clients or vim.lsp.get_active_clients)())
    return client and client.initialized
  end)

  keys('2Govote=NOT;<Esc>')
  shown(2, 8, 'missing a name')
  keys('i b<Esc>')
  shown(2, 9, '`b` is not declared')
  keys('ra')
  mended()

  keys('oWRITE(vo);<Esc>')
  shown(3, 6, '`vo` is not declared')
  -- The completion comes later than the keys that ask for it, so one more key waits in insert mode.
  vim.keymap.set('i', '<F2>', function()
    await('completion', function() return vim.fn.getline(4) ~= 'WRITE(vo);' end)
  end)
  keys('F)i<C-x><C-o><F2><Esc>')
  assert(vim.fn.getline(4) == 'WRITE(vote);', vim.fn.getline(4))
  mended()

  vim.lsp.buf.definition()
  await('jump', function() return vim.deep_equal(vim.api.nvim_win_get_cursor(0), { 1, 6 }) end)
  vim.lsp.buf.rename('winner')
  await('rename', function() return vim.fn.getline(4) == 'WRITE(winner);' end)

  if vim.lsp.buf.format then
    vim.lsp.buf.format({ timeout_ms = 20000 })
  else
    vim.lsp.buf.formatting_sync(nil, 20000)
  end
  vim.cmd('write')
end

local passed, reason = pcall(session)
io.stderr:write(reason or '')
vim.cmd(passed and 'quitall!' or 'cquit')
