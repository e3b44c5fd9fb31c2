"""What kernels need and numba cannot say, written in LLVM. Only kernels may call these."""

from collections.abc import Callable, Sequence

from llvmlite import ir
from numba import types
from numba.extending import intrinsic


def _call_machine_code(
    typing_context: object,
    address: types.Type,
    inputs_address: types.Type,
    outputs_address: types.Type,
    count: types.Type,
) -> tuple[object, object]:
    """numba gives this the arguments' types; it returns a signature, and a writer of the call."""

    def write_call(
        context: object, builder: ir.IRBuilder, signature: object, arguments: Sequence[ir.Value]
    ) -> None:
        code, inputs, outputs, samples = arguments
        pointer = ir.IntType(8).as_pointer()
        function_type = ir.FunctionType(ir.VoidType(), [pointer, pointer, ir.IntType(64)])
        function = builder.inttoptr(code, function_type.as_pointer())
        inputs_pointer = builder.inttoptr(inputs, pointer)
        outputs_pointer = builder.inttoptr(outputs, pointer)
        builder.call(function, [inputs_pointer, outputs_pointer, samples])

    return types.void(types.uint64, types.uint64, types.uint64, types.int64), write_call


# Takes `MachineCode.address`, then that code's own arguments. Since the address is an argument, one
# cached kernel serves every recipe.
call_machine_code: Callable[[int, int, int, int], None] = intrinsic(_call_machine_code)
