# Any OpenAI-style server: judge=server judge.base_url=http://HOST:8000/v1 judge.model=NAME
# The key, if it wants one, is read from the variable that judge.api_key_env names.
name: server
backend: server
