#include "formats/sby/pycode.hpp"

#include <filesystem>
#include <new>

#include "formats/input.hpp"
#include "kavy/error.hpp"
#include "support/child_process.hpp"

namespace kavy::sby {
namespace {

/// Blocks may use the modules that SymbiYosys happens to have imported. The slow ones are loaded
/// only if they are named.
constexpr const char* kInterpreter = R"(
import os, sys
if sys.path and not sys.path[0]:
    del sys.path[0]
code_path, output_path, folder, first_line, task, *tags = sys.argv[1:]
text = dict(encoding="utf-8", errors="surrogateescape", newline="")
code, lines = open(code_path, **text).read(), []
scope = dict(task=task or None, tags=set(tags), output=lines.append, output_lines=lines,
             os=os, sys=sys, __name__="__main__")
for name in ("json", "platform", "re", "shutil", "tempfile", "time"):
    if name + "." in code:
        scope[name] = __import__(name)
line = int(first_line)
try:
    os.chdir(folder)
    exec(compile(("\n" * line + code).encode("utf-8", "replace"), "<pycode>", "exec"), scope)
    with open(output_path, "w", **text) as file:
        file.writelines(each.rstrip("\r\n") + "\n" for each in lines)
except BaseException as error:
    trace = error.__traceback__
    while trace:
        if trace.tb_frame.f_code.co_filename == "<pycode>":
            line = trace.tb_lineno
        trace = trace.tb_next
    if isinstance(error, SyntaxError) and error.filename == "<pycode>":
        line = error.lineno
    cause = " ".join(str(getattr(error, "msg", error)).split())
    sys.exit(f"\n{line}: pycode failed: {type(error).__name__}: {cause}")
)";

}  // namespace

std::vector<Line> Pycode::run(const std::string& task, const std::set<std::string>& tags,
                              std::optional<std::size_t> memory_megabytes, Effort& effort) const {
  const std::optional<std::string> python = find_program("python3");
  if (!python) start.refuse("pycode takes python3, which is not on PATH");
  const SharedFile input = SharedFile::in_memory();
  const SharedFile output = SharedFile::in_memory();
  input.append(code);
  ChildProcess child{
      {*python, "-B", "-c", kInterpreter, input.path(), output.path(),
       std::filesystem::absolute(start.file).parent_path(), std::to_string(start.number), task},
      {input.descriptor(), output.descriptor()},
      memory_megabytes};
  child.arguments.insert(child.arguments.end(), tags.begin(), tags.end());
  const ChildProcess::Result result = child.run(effort);
  if (!result.succeeded) {
    const std::string_view errors = trimmed(result.error_output);
    const std::string last(errors.substr(errors.rfind('\n') + 1));
    if (last.find(": pycode failed: MemoryError") != std::string::npos) throw std::bad_alloc();
    if (last.find(": pycode failed: ") != std::string::npos)
      throw InputError(start.file + ":" + last);
    start.refuse("python3 ended with " + result.ending + ": " + quote(last));
  }
  std::vector<Line> lines = lines_of(output.content(), start.file);
  for (Line& line : lines) line.number = start.number;
  return lines;
}

}  // namespace kavy::sby
