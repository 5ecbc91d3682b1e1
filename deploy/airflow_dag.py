"""A weekly fit from Airflow 3. A retry resumes from the job file's checkpoint."""

from datetime import datetime

from airflow.providers.apache.spark.operators.spark_submit import SparkSubmitOperator
from airflow.sdk import DAG

with DAG("latentpanel", start_date=datetime(2026, 1, 1), schedule="@weekly", catchup=False, max_active_runs=1):
    SparkSubmitOperator(
        task_id="fit",
        conn_id="spark_default",
        application="/opt/latentpanel/lib/latentpanel.jar",
        java_class="org.latentpanel.cli.Main",
        application_args=["fit", "--config", "hdfs:///jobs/scheduled.yaml"],
        retries=2,
    )
