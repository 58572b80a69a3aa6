// Every removal takes the next version number and is logged under it. A write names the version
// that it read, and leaves out what was removed since. The log is short: a write that is older
// than all of it is dropped whole. In each script KEYS[1] is the version and KEYS[2] the log.

const LOG_LENGTH = 1000;

/** Removes KEYS[3]. Without one, it logs the removal of every key. */
export const LOG_REMOVAL = `
  local version = redis.call('INCR', KEYS[1])
  redis.call('ZADD', KEYS[2], version, KEYS[3] or KEYS[2])
  redis.call('ZREMRANGEBYSCORE', KEYS[2], '-inf', version - ${LOG_LENGTH})
  if KEYS[3] then redis.call('DEL', KEYS[3]) end
`;

/** ARGV holds the version that was read ('' for any), the lifetime ('' for none), and the values. */
export const WRITE = `
  local version = tonumber(redis.call('GET', KEYS[1]) or 0)
  local seen = tonumber(ARGV[1]) or version
  local function isRemoved(key)
    return seen < version and tonumber(redis.call('ZSCORE', KEYS[2], key) or 0) > seen
  end
  if seen > version or version - seen >= ${LOG_LENGTH} or isRemoved(KEYS[2]) then return end
  for i = 3, #KEYS do
    if not isRemoved(KEYS[i]) then
      redis.call('SET', KEYS[i], ARGV[i])
      if ARGV[2] ~= '' then redis.call('PEXPIRE', KEYS[i], ARGV[2]) end
    end
  end
`;

/**
 * One step, from the cursor ARGV[1], of removing all values whose keys begin with KEYS[3]. The
 * prefix comes as a key so that a client's own `keyPrefix` is put before it.
 */
export const REMOVE_SOME = `
  local pattern = string.gsub(KEYS[3], '%p', '\\\\%0') .. '*'
  local page = redis.call('SCAN', ARGV[1], 'MATCH', pattern, 'COUNT', 1000)
  for _, key in ipairs(page[2]) do
    if key ~= KEYS[1] and key ~= KEYS[2] then redis.call('UNLINK', key) end
  end
  return page[1]
`;
