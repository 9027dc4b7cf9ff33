# For Snakemake 7. sbatch takes the partition and the account from SBATCH_PARTITION and SBATCH_ACCOUNT.
# Snakemake's own Slurm mode needs the accounting database, which not every cluster has.
cluster: >-
  sbatch --parsable --job-name=blend-{wildcards.shard} --cpus-per-task={threads}
  --mem={resources.mem_mb}M --time={resources.runtime} --output=.snakemake/log/slurm-%j.log
cluster-status: job-status
cluster-cancel: scancel
jobs: 100
max-status-checks-per-second: 1
# A shared file system can take a while to show another node's files.
latency-wait: 60
keep-going: true
rerun-incomplete: true
