# The image of a student's server on Kubernetes. Build it from the root of the repository.
FROM python:3.11-slim
COPY . /src
RUN pip install --no-cache-dir -c /src/requirements.txt /src jupyterhub && useradd -m -u 1000 jovyan
USER jovyan
WORKDIR /home/jovyan
CMD ["jupyterhub-singleuser"]
