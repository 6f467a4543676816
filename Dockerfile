# A small image that holds only wasl:  docker build -t wasl .
FROM --platform=$BUILDPLATFORM golang:1.26 AS build
WORKDIR /src
COPY go.mod go.sum ./
RUN go mod download
COPY . .
ARG TARGETOS TARGETARCH
RUN CGO_ENABLED=0 GOOS=$TARGETOS GOARCH=$TARGETARCH go build -trimpath -ldflags="-s -w" -o /wasl ./cmd/wasl \
 && mkdir -m 1777 -p /skeleton/tmp /skeleton/data

FROM scratch
COPY --from=build /etc/ssl/certs/ca-certificates.crt /etc/ssl/certs/
COPY --from=build /skeleton/ /
COPY --from=build /wasl /usr/local/bin/wasl
COPY LICENSE /usr/share/doc/wasl/
USER 65532:65532
WORKDIR /data
ENTRYPOINT ["/usr/local/bin/wasl"]
