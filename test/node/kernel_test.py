"""Jupyter's own suite for kernels, with a sample for everything but the pager."""

import unittest

import jupyter_kernel_test


class Tsnb(jupyter_kernel_test.KernelTests):
    kernel_name = "tsnb"
    language_name = "typescript"
    file_extension = ".ts"
    code_hello_world = "console.log('hello, world')"
    code_stderr = "console.error('oh')"
    completion_samples = [{"text": "Math.flo", "matches": {"floor"}}]
    complete_code_samples = ["1", "function f() {}"]
    incomplete_code_samples = ["function f() {", "`open"]
    invalid_code_samples = ["const = )"]
    code_generate_error = "throw new Error('no')"
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": "'a' + 'b'", "result": "'ab'"}]
    code_display_data = [{"code": "display(html('<b>x</b>'))", "mime": "text/html"}]
    code_history_pattern = "6 ? 7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "parseInt"
    code_clear_output = "clearOutput()"


if __name__ == "__main__":
    unittest.main()
