# The published recipe, with vLLM in this process, sized for one node of eight 80 GB H100s.
name: qwen3
backend: vllm
model: Qwen/Qwen3-32B
tensor_parallel: 8
context_tokens: 32768
# Qwen's advice for sampling. They take effect on retries and with a temperature above 0.
top_p: 0.8
top_k: 20
correction:
  # 470 GB of weights in bfloat16, so it needs all eight.
  model: Qwen/Qwen3-235B-A22B-Instruct-2507
  # This model never thinks.
  thinking: false
