# Hydra's own settings, shared by all commands.
hydra:
  run:
    dir: ${out}
  sweep:
    dir: runs/sweeps/${now:%Y-%m-%d_%H-%M-%S}
  job:
    name: ${command}
  job_logging:
    root:
      level: WARNING
  help:
    template: |
      ${hydra.help.header}

      Override any value below as key=value, choose from a group as group=name, and sweep with
      --multirun key=a,b.

      groups:
      $APP_CONFIG_GROUPS
      config:
      $CONFIG
