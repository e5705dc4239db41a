# One target for each service. Build from the top of the checkout, with BuildKit:
#
#   docker build -f deploy/docker/Dockerfile --target worker-qubo -t muster-worker-qubo:0.1.0 .

FROM maven:3.9-eclipse-temurin-17 AS build
WORKDIR /src
COPY . .
RUN --mount=type=cache,target=/root/.m2,sharing=locked \
    mvn -B --no-transfer-progress -Dquick -DskipTests -pl cli -am package \
    && for image in broker coordinator worker-qubo worker-gnn worker-gnn-gpu; do \
        mkdir -p /images/$image \
        && deploy/docker/libraries $image >/tmp/jars \
        && xargs -d '\n' -a /tmp/jars cp -t /images/$image cli/target/muster-cli.jar \
        || exit 1; \
    done

# PyTorch's wheel brings libtorch with the CUDA libraries that it was built against. Nothing of Python is run later.
# The version and the flavour must be ones that pytorch-jni, in worker-gnn/pom.xml, has a binding for.
FROM python:3.12-slim AS cuda
RUN pip install --no-cache-dir --no-compile --target /wheels --index-url https://download.pytorch.org/whl/cu128 torch==2.7.1 \
    && mkdir -p /libtorch/torch \
    && mv /wheels/torch/lib /libtorch/torch/ \
    && rm /libtorch/torch/lib/libtorch_python.so \
    && mv /wheels/nvidia /wheels/cusparselt /libtorch/ \
    && ln -s libcudart.so.12 /libtorch/nvidia/cuda_runtime/lib/libcudart.so

FROM eclipse-temurin:17-jre-noble AS runtime
RUN groupadd --gid 10001 muster \
    && useradd --uid 10001 --gid muster --no-create-home --home-dir /var/lib/muster muster \
    && install -d -o muster -g muster /var/lib/muster
COPY deploy/archive/bin/muster deploy/docker/healthcheck /opt/muster/bin/
# Native libraries are unpacked under /tmp, so the root file system may be read-only.
ENV PATH=/opt/muster/bin:$PATH \
    DJL_CACHE_DIR=/tmp/djl \
    XDG_CACHE_HOME=/tmp/cache
USER 10001:10001
WORKDIR /var/lib/muster
ENTRYPOINT ["muster"]

FROM runtime AS broker
COPY --from=build /images/broker /opt/muster/lib
EXPOSE 9092
CMD ["broker"]

FROM runtime AS worker-qubo
COPY --from=build /images/worker-qubo /opt/muster/lib
EXPOSE 8081
CMD ["worker-qubo"]

FROM runtime AS worker-gnn
COPY --from=build /images/worker-gnn /opt/muster/lib
EXPOSE 8082
CMD ["worker-gnn"]

FROM runtime AS worker-gnn-gpu
COPY --from=cuda /libtorch /opt/libtorch
COPY --from=build /images/worker-gnn-gpu /opt/muster/lib
# DJL counts GPUs through libcudart. The driver's own libraries come from the host, in /usr/local/nvidia on some clouds.
ENV PYTORCH_LIBRARY_PATH=/opt/libtorch/torch/lib \
    PYTORCH_VERSION=2.7.1 \
    PYTORCH_FLAVOR=cu128 \
    LD_LIBRARY_PATH=/opt/libtorch/nvidia/cuda_runtime/lib:/usr/local/nvidia/lib64 \
    NVIDIA_DRIVER_CAPABILITIES=compute,utility
EXPOSE 8082
CMD ["worker-gnn"]

FROM runtime AS coordinator
COPY --from=build /images/coordinator /opt/muster/lib
EXPOSE 8080
CMD ["coordinator"]
