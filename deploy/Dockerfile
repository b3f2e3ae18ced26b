# From the top of the repository: docker build -f deploy/Dockerfile -t skymend .
FROM python:3.11-slim-bookworm AS build
COPY . /src
RUN python -m venv /opt/skymend \
    && /opt/skymend/bin/pip install --no-cache-dir -c /src/constraints.txt "/src[postgres]"

FROM python:3.11-slim-bookworm
RUN useradd --system --uid 10001 --home-dir /var/lib/skymend skymend \
    && install -d -o skymend -m 700 /var/lib/skymend /var/lib/skymend/inbox /var/cache/skymend
COPY --from=build /opt/skymend /opt/skymend
USER 10001
WORKDIR /var/lib/skymend
ENV PATH=/opt/skymend/bin:$PATH \
    SKYMEND_HOST=0.0.0.0 \
    SKYMEND_CACHE_DIR=/var/cache/skymend
# The kernels are compiled for the processor at the first start, so their cache is a volume too.
VOLUME /var/lib/skymend /var/cache/skymend
EXPOSE 8000
# http.client ignores the proxy variables that Docker may pass to the container.
HEALTHCHECK --start-period=180s --interval=10s \
    CMD ["python", "-c", "import http.client as h; c = h.HTTPConnection('127.0.0.1', 8000, 5); c.request('GET', '/readyz'); assert c.getresponse().status == 200"]
ENTRYPOINT ["skymend"]
CMD ["serve"]
