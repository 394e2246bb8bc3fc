"""The training worker, after a mend that only vLLM's CPU build needs.

That build repacks the weights of linear layers, after which new weights cannot be loaded.
"""

import runpy

import torch
from vllm.model_executor.layers import utils


def keep_plain_weights(layer, *_, **__):
    layer.cpu_linear = torch.nn.functional.linear


utils.dispatch_cpu_unquantized_gemm = keep_plain_weights
runpy.run_module("assay.train.worker", run_name="__main__")
