FROM golang:1.26-trixie AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG VERSION
RUN CGO_ENABLED=0 go build -trimpath -ldflags "-s -w -X main.version=${VERSION}" -o /guildhall ./cmd/guildhall

# Postgres and Redis let the image run alone, and bring the pg_dump that backups need.
FROM debian:trixie-slim
RUN mkdir -p /etc/postgresql-common/createcluster.d \
    && echo 'create_main_cluster = false' >/etc/postgresql-common/createcluster.d/guildhall.conf \
    && apt-get update \
    && DEBIAN_FRONTEND=noninteractive apt-get install --yes --no-install-recommends \
        ca-certificates postgresql redis-server tini \
    && rm -rf /var/lib/apt/lists/* \
    && useradd --uid 10001 --user-group --home-dir /var/lib/guildhall guildhall \
    && install -d -m 700 -o guildhall -g guildhall /var/lib/guildhall
COPY --from=build /guildhall /usr/bin/guildhall

USER guildhall
ENV GUILDHALL_DATA_DIR=/var/lib/guildhall GUILDHALL_LISTEN=0.0.0.0:8080
VOLUME /var/lib/guildhall
EXPOSE 8080
# tini reaps what a crashed private database leaves behind.
ENTRYPOINT ["tini", "--", "guildhall"]
CMD ["serve"]
