"""Sparing numba the work that it would repeat.

Left alone, it optimises each function together with all that it calls, and makes machine code of
the whole, and then does both again for every caller.
"""

# numba has no annotations for its compiler.
# mypy: allow-untyped-calls

from types import SimpleNamespace
from typing import Any

import llvmlite.binding as llvm
from numba.core import codegen, compiler, registry, types

KERNELS: dict[str, "Dispatcher"] = {}
"""Every entry point, by name. `warming.py` must reach each one."""


class Dispatcher(registry.CPUDispatcher):
    """Compiles a function once, where numba would again for a constant or a narrower integer."""

    def get_call_template(self, args: Any, kws: Any) -> Any:
        plain = map(types.unliteral, args)
        widened = tuple(types.int64 if kind in types.signed_domain else kind for kind in plain)
        return super().get_call_template(widened, kws)


class Compiler(compiler.Compiler):
    def compile_extra(self, func: Any) -> Any:
        kind = _KernelLibrary if func.__qualname__ in KERNELS else _PartLibrary
        self.state.library = kind(self.state.targetctx.codegen(), func.__qualname__)
        self.state.library.enable_object_caching()
        return super().compile_extra(func)


class _Library(codegen.JITCodeLibrary):
    """A function's LLVM code, with that of its parts. The kernels that it calls are kept aside."""

    def __init__(self, *arguments: Any) -> None:
        super().__init__(*arguments)
        self.called_kernels: dict[Any, None] = {}

    def add_linking_library(self, library: Any) -> None:
        if library.name in KERNELS:
            self.called_kernels[library] = None
            return
        if isinstance(library, _PartLibrary):
            self.called_kernels |= library.called_kernels
        super().add_linking_library(library)

    def _optimize_functions(self, module: Any) -> None:
        """Only enough to make the code small before it is copied into its callers."""
        module.data_layout = str(self._codegen.target_data)
        for function in module.functions:
            if not function.is_declaration:
                passes = llvm.create_new_function_pass_manager()
                passes.add_sroa_pass()
                passes.add_simplify_cfg_pass()
                passes.add_dead_code_elimination_pass()
                passes.run(function, self._pass_builder())

    def _pass_builder(self) -> Any:
        tuning = llvm.create_pipeline_tuning_options(speed_level=2)
        # The loops are short. Unrolling them makes more code to compile, and none that is faster.
        tuning.loop_unrolling = tuning.loop_interleaving = tuning.slp_vectorization = False
        tuning.loop_vectorization = True
        return llvm.create_pass_builder(self._codegen._tm, tuning)


class _KernelLibrary(_Library):
    def _optimize_final_module(self) -> None:
        builder = self._pass_builder()
        builder.getModulePassManager().run(self._final_module, builder)

    def _finalize_final_module(self) -> None:
        """Other kernels are optimised already, so they join this one only after it is too."""
        for kernel in self.called_kernels:
            self._final_module.link_in(kernel._get_module_for_linking(), preserve=True)
        super()._finalize_final_module()


class _PartLibrary(_Library):
    """A part is only ever inlined, so it needs no final optimisation and no machine code."""

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True

    def get_pointer_to_function(self, name: str) -> int:
        return 0

    @property
    def codegen(self) -> Any:
        """With no machine code, there is no address at which to store a Python environment."""
        return SimpleNamespace(set_env=lambda _name, _environment: None)
