# A farm node. This file is untried: no container has been built from it.
#
#   npm run package
#   docker build --file docs/farm-node.Dockerfile --tag cutty-worker packages
#   docker run --init --volume /mnt/video:/mnt/video --env CUTTY_FARM=redis://hub cutty-worker

FROM debian:stable-slim
# Docker unpacks the archive, which brings its own Node, libraries and fonts.
ADD cutty-*-linux-*.tar.xz /opt/
RUN useradd --create-home render
USER render
ENTRYPOINT ["/opt/cutty/bin/cutty", "worker"]
CMD ["--root", "/mnt/video"]
