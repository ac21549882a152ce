FROM python:3.12-slim

COPY . /source
RUN pip install --no-cache-dir /source && rm -r /source && useradd --create-home --uid 10001 apdr

USER apdr
WORKDIR /home/apdr
ENV STREAMLIT_SERVER_ADDRESS=0.0.0.0 STREAMLIT_SERVER_PORT=8501
EXPOSE 8501
# The empty ProxyHandler ignores http_proxy, which Docker may set in every container.
HEALTHCHECK --interval=30s --timeout=5s --start-period=20s \
    CMD ["python", "-c", "import os, posixpath, urllib.request as r; get = os.environ.get; r.build_opener(r.ProxyHandler({})).open('http://127.0.0.1:' + get('STREAMLIT_SERVER_PORT', '8501') + posixpath.join('/', get('STREAMLIT_SERVER_BASE_URL_PATH', '').strip('/'), '_stcore/health'), timeout=4)"]
CMD ["apdr", "--no-browser"]
