# The gateway. From the project's root: docker build -f docker/Dockerfile -t rlc-graphdb .
# Both bases need the same Python at the same path. The first also needs a C compiler.
ARG BUILD_IMAGE=python:3.12-bookworm
ARG BASE_IMAGE=python:3.12-slim-bookworm

FROM ${BUILD_IMAGE} AS build
# To build with no network, put wheels in docker/wheels and set this to 1.
ARG PIP_NO_INDEX=0
COPY . /source
# The gateway reads no edge file.
RUN python3 -m venv /opt/rlc \
    && PIP_FIND_LINKS=/source/docker/wheels /opt/rlc/bin/pip install --no-cache-dir --no-compile "/source[gateway]" \
    && /opt/rlc/bin/pip uninstall --yes arro3-io arro3-core setuptools pip \
    && /opt/rlc/bin/python -c "import rlc_graphdb.cli, rlc_graphdb.gateway.serving, uvloop"

FROM ${BASE_IMAGE}
RUN useradd --uid 10001 --no-create-home rlc && install -d -o rlc /snapshots
COPY --from=build /opt/rlc /opt/rlc
ENV PATH=/opt/rlc/bin:$PATH RLC_LISTEN=0.0.0.0:7687 RLC_ADMIN=0.0.0.0:7688
USER 10001
EXPOSE 7687 7688
HEALTHCHECK --interval=10s --timeout=5s --start-period=60s CMD ["python3", "-c", "import http.client, os, sys; admin = http.client.HTTPConnection(os.environ['RLC_ADMIN']); admin.request('GET', '/readyz'); sys.exit(admin.getresponse().status != 200)"]
ENTRYPOINT ["rlc"]
CMD ["serve"]
