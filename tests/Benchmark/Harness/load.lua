-- For wrk: sends the requests of a file, separated by NUL, round and round, and prints one line of figures.
-- With "strict" it also reads each answer's status, which costs wrk time, so only warm-ups ask for it.
local requests, sent, threads = {}, 0, {}
not200 = 0

function setup(thread) table.insert(threads, thread) end

function init(args)
  for text in io.open(args[1], "rb"):read("*a"):gmatch("[^%z]+") do requests[#requests + 1] = text end
  if args[2] == "strict" then
    response = function(status) if status ~= 200 then not200 = not200 + 1 end end
  end
end

function request()
  sent = sent % #requests + 1
  return requests[sent]
end

function done(summary, latency)
  local errors = summary.errors
  local failed = errors.connect + errors.read + errors.write + errors.status + errors.timeout + threads[1]:get("not200")
  print(string.format("figures %d %d %d %d", summary.requests, summary.duration, latency:percentile(99), failed))
end
