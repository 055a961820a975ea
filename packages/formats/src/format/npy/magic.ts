export const MAGIC = '\x93NUMPY'
