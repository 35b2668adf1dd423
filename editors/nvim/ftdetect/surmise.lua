vim.filetype.add({ extension = require('surmise.languages').filetype_by_extension })
