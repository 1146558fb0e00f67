"""Makes GDB print, as JSON, the stack and every variable at each stop of a program."""
import json

import gdb


def add_leaves(name, value, leaves):
    kind = value.type.strip_typedefs()
    if kind.code in (gdb.TYPE_CODE_STRUCT, gdb.TYPE_CODE_UNION):
        for field in kind.fields():
            add_leaves(f"{name}.{field.name}" if field.name else name, value[field], leaves)
    elif kind.code == gdb.TYPE_CODE_ARRAY:
        for index in range(kind.range()[1] + 1):
            add_leaves(f"{name}[{index}]", value[index], leaves)
    elif not value.is_optimized_out:
        leaves[name] = float(value) if kind.code == gdb.TYPE_CODE_FLT else int(value)


def variables_of(frame):
    leaves = {}
    block = frame.block()
    while True:
        for symbol in block:
            if (symbol.is_variable or symbol.is_argument) and not symbol.name.startswith("__"):
                try:
                    add_leaves(symbol.name, symbol.value(frame), leaves)
                except gdb.error:
                    pass
        if block.function:
            return leaves
        block = block.superblock


def describe_stop():
    frames = []
    frame = gdb.newest_frame()
    while frame:
        if frame.type() != gdb.TAILCALL_FRAME:
            place = {"function": frame.name(), "line": frame.find_sal().line, "address": frame.pc()}
            frames.append({**place, "variables": variables_of(frame)})
        frame = frame.older()
    print("STOP", json.dumps(frames))


def describe_globals(*names):
    leaves = {}
    for name in names:
        add_leaves(name, gdb.parse_and_eval(name), leaves)
    print("STOP", json.dumps(leaves))


def end():
    try:
        gdb.execute("kill")
    except gdb.error:
        pass  # QEMU may be gone before it has answered.
