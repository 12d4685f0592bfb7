-- Asks the server attached to buffer.c what a Neovim user would, and writes the answers to $ANSWERS as JSON.
local TIMEOUT = 120000

local function attached()
  local _, client = next(vim.lsp.buf_get_clients(0))
  return client and client.initialized and client
end

local function ask(method, params)
  local response = assert(attached().request_sync(method, params, TIMEOUT, 0))
  assert(not response.err, vim.inspect(response.err))
  return response.result
end

local function answers()
  assert(vim.wait(TIMEOUT, attached), 'the server did not attach')
  ask('aliaslens/status', { wait = true })
  assert(vim.fn.search('cursor = gap') > 0)
  local hover = ask('textDocument/hover', vim.lsp.util.make_position_params())

  vim.lsp.buf.references()
  assert(vim.wait(TIMEOUT, function() return #vim.fn.getqflist() > 0 end), 'no references came')
  local references = vim.tbl_map(function(item)
    return { file = vim.fn.fnamemodify(vim.fn.bufname(item.bufnr), ':t'), text = item.text:sub(item.col) }
  end, vim.fn.getqflist())

  vim.cmd('cclose | edit mistakes.c')
  assert(vim.wait(TIMEOUT, function() return #vim.diagnostic.get(0) > 0 end), 'no diagnostics came')
  return { hover = hover.contents.value, references = references, diagnostics = vim.diagnostic.get(0) }
end

local ok, result = pcall(answers)
vim.fn.writefile({ vim.json.encode(ok and result or { failure = result }) }, vim.env.ANSWERS)
vim.cmd('qall!')
