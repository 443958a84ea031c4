# The interface of closecall 0.2.0, as test/released.py wrote it.
commands:
  closecall:
    arguments: []
    flags:
      --version: {takes: bool, default: false, values: 1}
  closecall analyze:
    arguments:
    - {takes: path, required: true, values: many}
    flags:
      --store: {takes: path, default: null, values: 1}
      --frames: {takes: path, default: null, values: 1}
      --bag-out: {takes: path, default: null, values: 1}
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --ego: {takes: str, default: null, values: 1}
      --objects: {takes: str, default: null, values: 1}
      --odometry: {takes: str, default: null, values: 1}
      --jobs: {takes: int, default: 1, values: 1, range: 0 to None}
      --scheduler: {takes: str, default: null, values: 1}
      --resume: {takes: bool, default: false, values: 1}
      --tag: {takes: str, default: null, values: many}
      --tags: {takes: path, default: null, values: 1}
      --json: {takes: bool, default: false, values: 1}
      --camera: {takes: str, default: null, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall check:
    arguments:
    - {takes: path, required: true, values: many}
    flags:
      --rules: {takes: path, required: true, values: 1}
      --junit: {takes: path, default: null, values: 1}
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --ego: {takes: str, default: null, values: 1}
      --objects: {takes: str, default: null, values: 1}
      --odometry: {takes: str, default: null, values: 1}
      --jobs: {takes: int, default: 1, values: 1, range: 0 to None}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall info:
    arguments:
    - {takes: path, required: true, values: many}
    flags:
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --ego: {takes: str, default: null, values: 1}
      --objects: {takes: str, default: null, values: 1}
      --odometry: {takes: str, default: null, values: 1}
      --quick: {takes: bool, default: false, values: 1}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall events:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --top: {takes: int, default: 10, values: 1, range: 0 to None}
      --confirm: {takes: str, default: null, values: many}
      --rule-out: {takes: str, default: null, values: many}
      --add: {takes: str, default: null, values: 1}
      --type: {takes: str, default: '', values: 1}
      --input: {takes: path, default: null, values: 1}
      --ego: {takes: str, default: null, values: 1}
      --reason: {takes: str, default: '', values: 1}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --json: {takes: bool, default: false, values: 1}
      --decisions: {takes: path, default: null, values: 1}
      --related: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall rate:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --target-km: {takes: float, default: null, values: 1, range: any}
      --lapses: {takes: str, default: null, values: 1}
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --exclude: {takes: str, default: null, values: many}
      --restore: {takes: str, default: null, values: many}
      --reason: {takes: str, default: '', values: 1}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall evt:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --measure:
        choices: [btn, ttc, risk, ttc_2d, drac, stn, pet]
        any_case: true
        default: btn
        values: 1
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --column: {takes: str, default: null, values: 1}
      --exposure: {takes: float, default: null, values: 1, range: any}
      --unit: {takes: str, default: km, values: 1}
      --critical: {takes: float, default: null, values: 1, range: any}
      --threshold: {takes: float, default: null, values: 1, range: any}
      --method:
        choices: [default, stability, a, b, c, block-maxima]
        any_case: true
        default: default
        values: 1
      --block: {takes: int, default: null, values: 1, range: 1 to None}
      --compare: {takes: bool, default: false, values: 1}
      --return-period: {takes: float, default: null, values: 1, range: any}
      --target-km: {takes: float, default: null, values: 1, range: any}
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --set: {takes: str, default: null, values: many}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall compare:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --by: {takes: str, required: true, values: 1}
      --baseline: {takes: str, default: null, values: 1}
      --near-miss: {takes: float, default: null, values: 1, range: any}
      --output: {takes: path, default: null, values: 1}
      -o: {takes: path, default: null, values: 1}
      --measure:
        choices: [btn, ttc, risk, ttc_2d, drac, stn, pet]
        any_case: true
        default: btn
        values: 1
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall peaks:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --measure:
        choices: [btn, ttc, risk, ttc_2d, drac, stn, pet]
        any_case: true
        default: btn
        values: 1
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --top: {takes: int, default: 10, values: 1, range: 1 to None}
      --exclude: {takes: str, default: null, values: many}
      --restore: {takes: str, default: null, values: many}
      --reason: {takes: str, default: '', values: 1}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall export:
    arguments:
    - {takes: path, required: true, values: 1}
    - {takes: str, required: true, values: 1}
    flags:
      --output: {takes: path, required: true, values: 1}
      -o: {takes: path, required: true, values: 1}
      --ego:
        choices: [recorded, free]
        any_case: true
        default: recorded
        values: 1
      --road: {takes: path, default: null, values: 1}
      --settings: {takes: str, default: null, values: many}
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall perception:
    arguments:
    - {takes: path, required: true, values: 1}
    - {takes: path, default: null, values: 1}
    flags:
      --store: {takes: path, default: null, values: 1}
      --truth-objects: {takes: str, default: null, values: 1}
      --objects: {takes: str, default: null, values: 1}
      --odometry: {takes: str, default: null, values: 1}
      --ego: {takes: str, default: null, values: 1}
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --tag: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall mtbf:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --target-hours: {takes: float, default: null, values: many, range: any}
      --ranges: {takes: str, default: '', values: 1}
      --count:
        choices: [episodes, frames]
        any_case: true
        default: episodes
        values: 1
      --model-out: {takes: path, default: null, values: 1}
      --settings: {takes: str, default: null, values: many}
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --where: {takes: str, default: null, values: many}
      --profiles: {takes: str, default: '', values: 1}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall report:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --output: {takes: path, default: report.html, values: 1}
      -o: {takes: path, default: report.html, values: 1}
      --measure:
        choices: [btn, ttc, risk, ttc_2d, drac, stn, pet]
        any_case: true
        default: btn
        values: 1
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --critical: {takes: float, default: null, values: 1, range: any}
      --threshold: {takes: float, default: null, values: 1, range: any}
      --method:
        choices: [default, stability, a, b, c, block-maxima]
        any_case: true
        default: default
        values: 1
      --target-km: {takes: float, default: null, values: 1, range: any}
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --json: {takes: bool, default: false, values: 1}
      --lapses: {takes: str, default: null, values: 1}
  closecall recordings:
    arguments:
    - {takes: path, required: true, values: 1}
    - {takes: str, default: null, values: many}
    flags:
      --tag: {takes: str, default: null, values: many}
      --tags: {takes: path, default: null, values: 1}
      --remove: {takes: str, default: null, values: many}
      --restore: {takes: str, default: null, values: many}
      --reason: {takes: str, default: '', values: 1}
      --same: {takes: str, default: null, values: 2}
      --different: {takes: str, default: null, values: 2}
      --where: {takes: str, default: null, values: many}
      --driving:
        choices: [automated, manual, all]
        any_case: true
        default: automated
        values: 1
      --settings: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall merge:
    arguments:
    - {takes: path, required: true, values: many}
    flags:
      --output: {takes: path, required: true, values: 1}
      -o: {takes: path, required: true, values: 1}
      --json: {takes: bool, default: false, values: 1}
  closecall fit-behaviour:
    arguments:
    - {takes: path, required: true, values: many}
    flags:
      --output: {takes: path, default: behaviour.yaml, values: 1}
      -o: {takes: path, default: behaviour.yaml, values: 1}
      --source: {takes: str, default: '', values: 1}
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --objects: {takes: str, default: null, values: 1}
      --odometry: {takes: str, default: null, values: 1}
      --json: {takes: bool, default: false, values: 1}
  closecall settings:
    arguments: []
    flags:
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
  closecall simulate:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --hours: {takes: float, default: 0.1, values: 1, range: 0.001 to 1000}
      --seed: {takes: int, default: 0, values: 1, range: 0 to None}
      --objects: {takes: int, default: 4, values: 1, range: 1 to 500}
      --json: {takes: bool, default: false, values: 1}
      --sensor: {takes: bool, default: false, values: 1}
  closecall demo:
    arguments:
    - {takes: path, default: demo, values: 1}
    flags:
      --hours: {takes: float, default: 5.0, values: 1, range: 0.001 to 1000}
      --seed: {takes: int, default: 0, values: 1, range: 0 to None}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall scenarios:
    arguments: []
    flags: {}
  closecall scenarios risk:
    arguments:
    - choices: [lvd, cut-in, asv]
      any_case: true
      required: true
      values: 1
    - {takes: path, required: true, values: 1}
    flags:
      --hours: {takes: float, default: null, values: 1, range: any}
      --controller: {takes: str, default: acc, values: 1}
      --runs: {takes: int, default: 10000, values: 1, range: 100 to 10000000}
      --bootstraps: {takes: int, default: 1000, values: 1, range: 20 to 100000}
      --min-time: {takes: float, default: null, values: 1, range: None to 1000}
      --confidence: {takes: float, default: 0.9, values: 1, range: any}
      --target-per-hour: {takes: float, default: null, values: 1, range: any}
      --humans: {takes: bool, default: true, values: 1}
      --no-humans: {takes: bool, default: true, values: 1}
      --outside: {takes: path, default: null, values: 1}
      --failed-as-crashes: {takes: bool, default: false, values: 1}
      --seed: {takes: int, default: 0, values: 1, range: 0 to None}
      --store: {takes: path, default: null, values: 1}
      --cases: {takes: path, default: null, values: 1}
      --bag-out: {takes: path, default: null, values: 1}
      --xosc-out: {takes: path, default: null, values: 1}
      --settings: {takes: str, default: null, values: many}
      --set: {takes: str, default: null, values: many}
      --where: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall scenarios total:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --controller: {takes: str, default: null, values: 1}
      --target-per-hour: {takes: float, default: null, values: 1, range: any}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall scenarios accelerate:
    arguments:
    - choices: [car-following, cut-in, three-car]
      any_case: true
      required: true
      values: 1
    flags:
      --method:
        choices: [pruning, importance, cross-entropy, mean-shift, crude]
        any_case: true
        default: null
        values: 1
      --event:
        choices: [crash, conflict, injury]
        any_case: true
        default: crash
        values: 1
      --controller: {takes: str, default: '', values: 1}
      --drivers: {takes: path, default: null, values: 1}
      --steps: {takes: int, default: null, values: 1, range: 2 to 1000}
      --linear: {takes: bool, default: false, values: 1}
      --half-width: {takes: float, default: 0.2, values: 1, range: any}
      --max-runs: {takes: int, default: 1000000, values: 1, range: 10 to None}
      --tilt: {takes: float, default: null, values: 2, range: any}
      --prune: {takes: float, default: null, values: 1, range: any}
      --confidence: {takes: float, default: 0.8, values: 1, range: any}
      --vary: {takes: float, default: 0.1, values: 1, range: any}
      --humans: {takes: bool, default: true, values: 1}
      --no-humans: {takes: bool, default: true, values: 1}
      --outside: {takes: path, default: null, values: 1}
      --failed-as-crashes: {takes: bool, default: false, values: 1}
      --seed: {takes: int, default: 0, values: 1, range: 0 to None}
      --store: {takes: path, default: null, values: 1}
      --cases: {takes: path, default: null, values: 1}
      --bag-out: {takes: path, default: null, values: 1}
      --xosc-out: {takes: path, default: null, values: 1}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
  closecall scenarios run:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --controller: {takes: str, default: acc, values: 1}
      --json: {takes: bool, default: false, values: 1}
  closecall scenarios fit:
    arguments:
    - {takes: path, default: null, values: many}
    flags:
      --output: {takes: path, required: true, values: 1}
      -o: {takes: path, required: true, values: 1}
      --cut-ins: {takes: path, default: null, values: 1}
      --km: {takes: float, default: null, values: 1, range: any}
      --config: {takes: path, default: null, values: 1}
      --set: {takes: str, default: null, values: many}
      --ego: {takes: str, default: null, values: 1}
      --objects: {takes: str, default: null, values: 1}
      --odometry: {takes: str, default: null, values: 1}
      --where: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
      --verbose: {takes: bool, default: false, values: 1}
      -v: {takes: bool, default: false, values: 1}
settings:
  input.objects: {default: ''}
  input.odometry: {default: ''}
  input.vehicle_frame: {default: base_link}
  input.definitions: {default: ''}
  input.stamps:
    default: header
    choices: [header, arrival]
  input.velocity_axes:
    default: auto
    choices: [auto, object, frame]
  input.velocity:
    default: auto
    choices: [auto, ground, relative, ignore]
  input.ego_velocity:
    default: vehicle
    choices: [vehicle, frame, ignore]
  input.ids:
    default: use
    choices: [use, ignore]
  input.kinds: {default: ''}
  input.invalid:
    default: refuse
    choices: [refuse, skip]
  mounting.frame: {default: ''}
  mounting.x: {default: 0.0, range: -50 to 50 m}
  mounting.y: {default: 0.0, range: -50 to 50 m}
  mounting.z: {default: 0.0, range: -50 to 50 m}
  mounting.roll: {default: 0.0, range: -360 to 360 degrees}
  mounting.pitch: {default: 0.0, range: -360 to 360 degrees}
  mounting.yaw: {default: 0.0, range: -360 to 360 degrees}
  message.type: {default: ''}
  message.list: {default: objects}
  message.header: {default: header}
  message.id: {default: ''}
  message.x: {default: ''}
  message.y: {default: ''}
  message.z: {default: ''}
  message.reference:
    default: centre
    choices: [centre, rear, front]
  message.heading: {default: ''}
  message.angles:
    default: radians
    choices: [radians, degrees]
  message.velocity_x: {default: ''}
  message.velocity_y: {default: ''}
  message.acceleration_x: {default: ''}
  message.acceleration_y: {default: ''}
  message.yaw_rate: {default: ''}
  message.length: {default: ''}
  message.width: {default: ''}
  message.height: {default: ''}
  message.kind: {default: ''}
  motion.type: {default: ''}
  motion.speed: {default: ''}
  motion.yaw_rate: {default: ''}
  mode.topic: {default: ''}
  mode.field: {default: ''}
  mode.engaged: {default: ''}
  mode.max_age: {default: 1.0, range: 0 to 3600 s}
  plan.topic: {default: ''}
  plan.max_age: {default: 1.0, range: 0 to 3600 s}
  table.time: {default: ''}
  table.id: {default: ''}
  table.x: {default: ''}
  table.y: {default: ''}
  table.z: {default: ''}
  table.reference:
    default: centre
    choices: [centre, rear, front]
  table.heading: {default: ''}
  table.speed: {default: ''}
  table.velocity_x: {default: ''}
  table.velocity_y: {default: ''}
  table.acceleration: {default: ''}
  table.yaw_rate: {default: ''}
  table.length: {default: ''}
  table.width: {default: ''}
  table.height: {default: ''}
  table.kind: {default: ''}
  table.engaged: {default: ''}
  table.sizes: {default: ''}
  table.routes: {default: ''}
  table.range: {default: 0.0, range: 0 to 100000 m}
  table.sheet: {default: ''}
  table.decimal:
    default: auto
    choices: [auto, point, comma]
  table.encoding: {default: ''}
  ego.length: {default: 4.77, range: 0.1 to 40 m}
  ego.width: {default: 1.83, range: 0.1 to 5 m}
  ego.height: {default: 2.5, range: 0.1 to 10 m}
  ego.centre_offset: {default: 1.355, range: -20 to 20 m}
  ego.max_deceleration: {default: 9.82, range: 0.5 to 20 m/s²}
  ego.max_acceleration: {default: 3.0, range: 0.1 to 20 m/s²}
  ego.max_lateral_acceleration: {default: 7.0, range: 0.5 to 20 m/s²}
  ego.turning_radius: {default: 5.0, range: 0.5 to 30 m}
  timing.max_gap: {default: 1.0, range: 0.01 to 10 s}
  timing.max_ego_age: {default: 0.2, range: 0 to 2 s}
  tracking.position_noise: {default: 0.3, range: 0.01 to 5 m}
  tracking.speed_noise: {default: 0.3, range: 0.01 to 5 m/s}
  tracking.jerk_density: {default: 1.0, range: 0.01 to 1000 m²/s⁵}
  tracking.confirm_time: {default: 0.5, range: 0 to 5 s}
  tracking.max_acceleration: {default: 15.0, range: 5 to 1000 m/s²}
  tracking.max_speed: {default: 90.0, range: 5 to 1000 m/s}
  tracking.heights: {default: true}
  threat.path:
    default: auto
    choices: [auto, arc, driven]
  threat.stop_at_zero: {default: true}
  threat.crawl_speed: {default: 2.0, range: 0 to 10 m/s}
  threat.crossing_angle: {default: 45.0, range: 5 to 90 degrees}
  risk.enabled: {default: true}
  risk.behaviour: {default: ''}
  risk.reactions: {default: true}
  risk.forecasts: {default: true}
  risk.grid: {default: 10, range: 1 to 50}
  risk.horizon: {default: 3.0, range: 0.5 to 10 s}
  risk.step: {default: 0.1, range: 0.01 to 0.25 s}
  risk.no_return: {default: 0.5, range: 0 to 5 s}
  risk.max_time: {default: 2.0, range: 0.1 to 10 s}
  risk.steepness: {default: 1.0, range: 0 to 20 1/s}
  risk.standing_speed: {default: 0.5, range: 0 to 3 m/s}
  peaks.separation: {default: 30.0, range: 0.1 to 3600 s}
  peaks.after_takeover: {default: 10.0, range: 0 to 3600 s}
  conflicts.ttc: {default: 3.0, range: 0 to 10 s}
  conflicts.drac: {default: 3.0, range: 0.1 to 100 m/s²}
  conflicts.pet: {default: 2.0, range: 0 to 5 s}
  situations.ttc: {default: 5.0, range: 0.5 to 30 s}
  situations.ego_acceleration: {default: 2.0, range: 0 to 10 m/s²}
  situations.steady: {default: 0.5, range: 0.05 to 5 m/s²}
  situations.follower_headway: {default: 0.55, range: 0.1 to 5 s}
  mining.headway: {default: 4.0, range: 1 to 8 s}
  mining.min_speed: {default: 2.0, range: 0.5 to 50 m/s}
  mining.deceleration: {default: 0.1, range: 0.01 to 5 m/s²}
  mining.speed_drop: {default: 1.0, range: 0.1 to 20 m/s}
  mining.slower_by: {default: 1.0, range: 0.1 to 20 m/s}
  perception.truth: {default: ''}
  perception.range: {default: 150.0, range: 1 to 1000 m}
  perception.field_of_view: {default: 360.0, range: 1 to 360 degrees}
  perception.classes: {default: ''}
  perception.gate: {default: 2.0, range: 0.1 to 20 m}
  perception.max_offset: {default: 0.06, range: 0 to 1 s}
  perception.distance_tolerance: {default: 0.5, range: 0 to 20 m}
  perception.speed_tolerance: {default: 1.0, range: 0 to 20 m/s}
  perception.bridge: {default: 0.25, range: 0 to 10 s}
  perception.severe_speed: {default: 30.0, range: 0 to 200 km/h}
  perception.lead:
    default: stands
    choices: [stands, brakes]
  perception.min_matched: {default: 0.1, range: 0 to 1}
  rss.response_time: {default: 0.5, range: 0 to 5 s}
  rss.acceleration: {default: 2.0, range: 0 to 10 m/s²}
  rss.min_braking: {default: 4.0, range: 0.5 to 20 m/s²}
  rss.max_braking: {default: 8.0, range: 0.5 to 20 m/s²}
  live.store: {default: closecall.db}
  live.tags: {default: ''}
  live.stale_after: {default: 0.5, range: 0.05 to 60 s}
  live.max_backlog: {default: 2, range: 0 to 100 frames}
  live.overlay_rate: {default: 10.0, range: 0.1 to 100 Hz}
  summary.period: {default: 60.0, range: 0 to 86400 s}
  summary.report: {default: ''}
  summary.once: {default: false}
  summary.settings: {default: ''}
  summary.where: {default: ''}
  replay.bag: {default: ''}
  replay.rate: {default: 1.0, range: 0 to 1000}
  replay.loop: {default: false}
  replay.wait_for:
    default: recorder
    choices: [recorder, threat, nobody]
  replay.patience: {default: 30.0, range: 0.1 to 3600 s}
  replay.rules: {default: ''}
  replay.result: {default: ''}
  replay.junit: {default: ''}
settings_id: 3563fca7d7
frames: [time, ttc, thw, btn, ttb, tts, ttk, ttr, wttc, risk, risk_independent, btn_object, ttc_object,
  risk_object, btn_set_aside, ttc_set_aside, risk_set_aside, objects, objects_set_aside, ego_speed, ego_doubt,
  ego, input, ttc_2d, ttc_2d_object, ttc_2d_set_aside, drac, drac_object, drac_set_aside, stn, stn_object,
  stn_set_aside]
messages:
  Box: [float64 x, float64 y, float64 heading, float64 speed, float64 lateral_speed, float64 acceleration,
    float64 yaw_rate, float64 length, float64 width]
  Collision: [string CONFIRMED="confirmed", string SUSPECTED="suspected", string RULED_OUT="ruled out",
    std_msgs/Header header, string status, string reason, string type, string object_id, string object_class,
    float64 impact_speed, float64 ego_speed, float64 ego_x, float64 ego_y, bool ego_to_blame, string driving]
  CollisionCount: [builtin_interfaces/Time stamp, string store, string problem, string driving, 'string[]
      warnings', uint64 confirmed, uint64 suspected, uint64 ruled_out, uint64 searched_recordings, uint64
      unsearched_recordings]
  Conflict: [std_msgs/Header header, string type, string object_id, string object_class, float64 ttc,
    float64 ttc_2d, float64 pet, float64 drac, float64 btn, float64 stn, float64 ego_speed, float64 object_speed,
    float64 ego_x, float64 ego_y, string driving]
  Estimate: [string measure, string verdict, string reason, uint64 peaks, uint64 observed, float64 confidence,
    float64 km, float64 lower_km, float64 upper_km, float64 counting_lower_km]
  Journal: [string launch, string source, uint64 number, string notes, 'string[] marks', 'uint8[] supplement',
    'uint8[] threats']
  Measures: [float64 ttc, float64 thw, float64 btn, float64 ttb, float64 tts, float64 ttk, float64 ttr,
    float64 wttc, float64 risk, float64 risk_independent]
  Mtbf: [builtin_interfaces/Time stamp, string store, string problem, 'string[] warnings', bool simulated,
    float64 hours, float64 compared_hours, float64 kappa, bool converged, float64 mtbf_hours, bool is_bound,
    float64 confidence, float64 lower_hours, float64 upper_hours, float64 lower_hours_without_independence]
  ObjectThreat: [uint8 KIND_UNKNOWN=0, uint8 KIND_CAR=1, uint8 KIND_TRUCK=2, uint8 KIND_BUS=3, uint8 KIND_TRAILER=4,
    uint8 KIND_MOTORCYCLE=5, uint8 KIND_BICYCLE=6, uint8 KIND_PEDESTRIAN=7, uint8 KIND_ANIMAL=8, uint8
      DOUBT_NONE=0, uint8 DOUBT_NEW_TRACK=1, uint8 DOUBT_JUMP=2, uint8 DOUBT_SPEED_MISMATCH=3, uint8 DOUBT_IMPOSSIBLE_MOTION=4,
    uint8 DOUBT_DUPLICATE_ID=5, uint8 DOUBT_EGO_ITSELF=6, uint8 DOUBT_EGO_STATE=7, Measures measures,
    Box box, 'uint8[16] id', uint8 kind, uint8 doubt, bool resting]
  Peak: [std_msgs/Header header, string measure, float64 value, float64 ego_speed, float64 ego_x, float64
      ego_y, string object_id, string object_class, float64 distance, string set_aside]
  PerceptionError: [builtin_interfaces/Time stamp, uint8 type, string cause, float64 duration, uint64
      frames, uint64 severe_frames, float64 impact_speed, float64 ego_speed, float64 gap, float64 rss_distance,
    string object_id, string object_class, bool dangerous]
  Rate: [builtin_interfaces/Time stamp, string store, string problem, string headline, string basis, string
      reason, 'string[] assumes', 'string[] warnings', bool simulated, uint64 collisions, float64 driven_km,
    float64 confidence, float64 km, float64 lower_km, float64 upper_km, float64 counting_lower_km]
  SceneThreat: [Measures measures, int32 ttc_object, int32 btn_object, int32 risk_object]
  Summary: [builtin_interfaces/Time stamp, string store, string report, string problem, uint64 recordings,
    bool simulated, float64 km, float64 hours, 'Estimate[] estimates']
  Supplement: [uint8 UNKNOWN=0, uint8 ENGAGED=1, uint8 MANUAL=2, std_msgs/Header header, uint64 lists,
    uint8 mode, 'uint32[] objects', 'float64[] ahead', 'float64[] left', uint8 way, 'float64[] path',
    'uint32[] forecast_objects', 'float64[] forecast_weights', 'float64[] forecasts']
  Takeover: [std_msgs/Header header, float64 ego_speed, float64 ego_x, float64 ego_y]
  Threats: [string OK="ok", string EGO_IN_DOUBT="ego_in_doubt", string NO_OBJECTS="no_objects", string
      STALE="stale", string NO_EGO="no_ego", string BAD_INPUT="bad_input", std_msgs/Header header, string
      state, string detail, string ego_frame, string settings, uint64 lists, uint64 dropped, uint32 history,
    bool assessed, bool repeated, uint8 ego_doubt, SceneThreat scene, SceneThreat set_aside, Box ego,
    'ObjectThreat[] objects']
  Threats2D: [std_msgs/Header header, uint64 lists, string path, float64 ttc_2d, float64 drac, float64
      stn, int32 ttc_2d_object, int32 drac_object, int32 stn_object, 'float64[] objects_ttc_2d', 'float64[]
      objects_drac', 'float64[] objects_stn']
services:
  Finish: [string rules, '---', bool success, string message]
  Mark: [string note, '---', bool success, string message]
launch_files:
  check.launch.xml:
    args:
      bag: {required: true}
      rules: {default: ''}
      result: {default: closecall.result.json}
      junit: {default: ''}
      rate: {default: '0'}
    nodes: []
    includes: [replay.launch.xml]
  live.launch.xml:
    args:
      objects: {default: ''}
      odometry: {default: ''}
      config: {default: ''}
      store: {default: ''}
      report: {default: ''}
      tags: {default: ''}
      max_backlog: {default: ''}
      rviz: {default: 'false'}
      use_sim_time: {default: 'false'}
      respawn: {default: 'true'}
      namespace: {default: closecall}
    nodes: [rviz2/rviz2, closecall_ros/threat, closecall_ros/recorder, closecall_ros/summarizer, closecall_ros/overlay]
    includes: [endings.launch.py]
  perception.launch.xml:
    args:
      truth: {default: ''}
      objects: {default: ''}
      odometry: {default: ''}
      config: {default: ''}
      store: {default: ''}
      use_sim_time: {default: 'false'}
      respawn: {default: 'true'}
      namespace: {default: closecall}
    nodes: [closecall_ros/perception]
    includes: [endings.launch.py]
  replay.launch.xml:
    args:
      bag: {required: true}
      rate: {default: ''}
      loop: {default: ''}
      objects: {default: ''}
      odometry: {default: ''}
      config: {default: ''}
      store: {default: ''}
      tags: {default: ''}
      report: {default: ''}
      rules: {default: ''}
      result: {default: ''}
      junit: {default: ''}
      rviz: {default: 'false'}
      use_sim_time: {default: 'true'}
      namespace: {default: closecall}
    nodes: [closecall_ros/replay]
    includes: [live.launch.xml]
  summarize.launch.xml:
    args:
      store: {default: ''}
      report: {default: ''}
      config: {default: ''}
      namespace: {default: closecall}
    nodes: [closecall_ros/summarizer]
    includes: []
executables: [closecall_ros/threat, closecall_ros/recorder, closecall_ros/summarizer, closecall_ros/overlay,
  closecall_ros/replay, closecall_ros/perception]
python:
  Assessment:
    bases: [object]
    fields: [frames, peaks, km, hours, notes, set_aside, warnings, collisions, ruled_out, takeovers, conflicts]
  Drive:
    bases: [object]
  InputError:
    bases: [Exception, BaseException, object]
  assess:
    arguments:
    - {name: drive, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      store: {default: null}
      tags: {default: null}
  compare:
    arguments:
    - {name: store, kind: POSITIONAL_OR_KEYWORD, required: true}
    - {name: by, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      baseline: {default: null}
      measure: {default: btn}
      near_miss: {default: null}
      speed: {default: ''}
      confidence: {default: 0.9}
      settings_id: {default: null}
      where: {default: null}
      driving: {default: automated}
  estimate:
    arguments:
    - {name: source, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      measure: {default: btn}
      km: {default: null}
      critical: {default: null}
      method: {default: default}
      confidence: {default: 0.9}
      settings_id: {default: null}
      where: {default: null}
      driving: {default: automated}
  events:
    arguments:
    - {name: store, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      speed: {default: ''}
      settings_id: {default: null}
      where: {default: null}
      driving: {default: automated}
  rate:
    arguments:
    - {name: store, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      target_km: {default: null}
      lapses: {default: null}
      speed: {default: ''}
      confidence: {default: 0.9}
      settings_id: {default: null}
      where: {default: null}
      driving: {default: automated}
  read:
    arguments:
    - {name: path, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      ego: {default: null}
      config: {default: null}
      settings: {default: null}
python_keys:
  assess:
    .: [frames, peaks]
    .frames: [time, ego_speed, ttc, thw, btn, ttb, tts, ttk, ttr, wttc, risk, risk_independent, ttc_2d,
      drac, stn]
    .peaks[]: [measure, value, ego_speed, ego_x, ego_y, object_id, object_class, distance, set_aside,
      time]
  estimate of a store:
    .: [collisions, collision_counts, driving, collisions_unseen, measure, unit, simulated, km, hours,
      speed, set_aside, excluded, restored, critical_set_aside, critical_excluded, unmatched_reviews,
      peaks, exposure, critical, confidence, method, verdict, reason, threshold, location, exceedances,
      shape, scale, return_period, return_level, observed, counting, goodness_of_fit, independence, claim]
    .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
      other_driving]
    .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
      notes, warnings]
    .return_period: [estimate, lower, upper]
    .return_level: [period, estimate, lower, upper]
    .counting: [estimate, lower, upper]
    .goodness_of_fit: [p]
    .independence: [extremal_index, p]
  estimate of values:
    .: [measure, unit, simulated, set_aside, peaks, exposure, critical, confidence, method, verdict, reason,
      threshold, location, exceedances, shape, scale, return_period, return_level, observed, counting,
      goodness_of_fit, independence, claim]
    .return_period: [estimate, lower, upper]
    .return_level: [period, estimate, lower, upper]
    .counting: [estimate, lower, upper]
    .goodness_of_fit: [p]
    .independence: [extremal_index, p]
  assess with events:
    .: [frames, peaks, collisions, ruled_out, takeovers, conflicts]
    .frames: [time, ego_speed, ttc, thw, btn, ttb, tts, ttk, ttr, wttc, risk, risk_independent, ttc_2d,
      drac, stn]
    .peaks[]: [measure, value, ego_speed, ego_x, ego_y, object_id, object_class, distance, set_aside,
      time]
    .collisions[]: [kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
      ego_y, ego_to_blame, driving, time, since_start, input, ego]
    .ruled_out[]: [kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
      ego_y, ego_to_blame, driving, time, since_start, input, ego]
    .takeovers[]: [kind, type, object_id, margin, ego_speed, ego_x, ego_y, time, since_start, input, ego]
    .conflicts[]: [kind, type, object_id, object_class, ttc, ttc_2d, pet, drac, btn, stn, ego_speed, object_speed,
      ego_x, ego_y, driving, time, since_start, input, ego]
  events:
    .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
      dismissed, still_counting]
    .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
      other_driving]
    .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
      notes, warnings]
    .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
      ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, note, ttc,
      ttc_2d, pet, drac, btn, stn, object_speed]
    .events[].found: [status, reason]
    .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
      ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
    .ruled_out[].found: [status, reason]
    .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
      ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
    .other_driving[].found: [status, reason]
    .takeovers: [count, km, confidence, km_between]
    .takeovers.km_between: [estimate, lower, upper]
    .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
    .conflicts.types: [rear-end, side, crossing]
    .conflicts.thresholds[]: [ttc, drac, pet]
    .dismissed[]: [id, kind, type, object_id, margin, ego_speed, ego_x, ego_y, time, since_start, input,
      ego, decided, reason, object_class, ttc, ttc_2d, pet, drac, btn, stn, object_speed, driving]
    .still_counting[]: [id, kind, input, ego, time, since_start, measure, object_id, object_class, related_to]
  rate:
    .: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence, distance,
      basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest, excluded,
      claim, assumes, warnings]
    .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
      other_driving]
    .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
      notes, warnings]
    .distance: [estimate, lower, upper]
    .methods: [counting, tail, replay, perception]
    .methods.counting: [estimate, lower, upper]
    .methods.tail: [estimate, lower, upper, roles]
    .methods.tail.roles: [ego, follower, merging, crossing]
    .methods.tail.roles.ego: [count, least, scale]
    .methods.tail.roles.follower: [count, least, scale]
    .methods.tail.roles.merging: [count, least, scale]
    .methods.tail.roles.crossing: [count, least, scale]
    .methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
    .methods.replay.law: [lapses, longest, threshold, scale, shape, longer]
    .methods.replay.law.longer[]: [seconds, seen, fitted]
    .methods.replay.follower: [demands, cues]
    .methods.perception: [estimate, lower, upper, most, beyond, compared_hours, per_hour, law, by_shape,
      mtbf]
    .methods.perception.law: [lapses, longest, threshold, scale, shape, longer]
    .methods.perception.law.longer[]: [seconds, seen, fitted]
    .methods.perception.mtbf: [estimate, lower, upper]
    .margins: [braking, least, demands, blackouts]
    .margins.demands: [ego, follower, gap]
    .margins.blackouts[]: [seconds, demands, share]
    .types: [rear-end, struck from behind, side, crossing, head-on, reversing]
    .types.rear-end: [estimate, lower, upper, collisions, by_replay]
    .types.struck from behind: [estimate, lower, upper, collisions, by_replay]
    .types.side: [estimate, lower, upper, collisions, by_replay]
    .types.crossing: [estimate, lower, upper, collisions, by_replay]
    .types.head-on: [estimate, lower, upper, collisions, by_replay]
    .types.reversing: [estimate, lower, upper, collisions, by_replay]
    .to_blame: [estimate, lower, upper, collisions, by_replay]
    .rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
    .humans: [any, 'rear-end, to blame']
    .humans.any: [km, counts]
    .humans.rear-end, to blame: [km, counts]
    .tightest[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input, ego,
      time, since_start, reason, lower_without]
    .excluded[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input, ego,
      time, since_start, reason]
    .claim: [target, shown, in_doubt, within_reach, more, more_by_counting, dropouts]
  compare:
    .: [by, baseline, baseline_given, measure, near_miss, speeds, confidence, interval_confidence, simulated,
      groups, untagged, other_driving_collisions, driving]
    .groups[]: [value, recordings, km, hours, collisions, takeovers, near_misses, speeds, comparison]
    .groups[].collisions: [events, km, per_1000_km]
    .groups[].takeovers: [events, km, per_1000_km]
    .groups[].near_misses: [events, km, per_1000_km]
    .groups[].speeds[]: [from_kmh, to_kmh, km, hours]
    .groups[].comparison: [verdict, doubts, warnings, collisions, takeovers, near_misses]
    .groups[].comparison.collisions: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
      needed]
    .groups[].comparison.collisions.ratio: [estimate, lower, upper]
    .groups[].comparison.collisions.crude_ratio: [estimate, lower, upper]
    .groups[].comparison.collisions.baseline: [events, km, unmatched_events, unmatched_share]
    .groups[].comparison.collisions.group: [events, km, unmatched_events, unmatched_share]
    .groups[].comparison.collisions.needed[]: [case, ratio, at_least, km, hours, more_km, more_hours]
    .groups[].comparison.takeovers: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
      needed]
    .groups[].comparison.takeovers.ratio: [estimate, lower, upper]
    .groups[].comparison.takeovers.crude_ratio: [estimate, lower, upper]
    .groups[].comparison.takeovers.baseline: [events, km, unmatched_events, unmatched_share]
    .groups[].comparison.takeovers.group: [events, km, unmatched_events, unmatched_share]
    .groups[].comparison.near_misses: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
      needed]
    .groups[].comparison.near_misses.ratio: [estimate, lower, upper]
    .groups[].comparison.near_misses.crude_ratio: [estimate, lower, upper]
    .groups[].comparison.near_misses.baseline: [events, km, unmatched_events, unmatched_share]
    .groups[].comparison.near_misses.group: [events, km, unmatched_events, unmatched_share]
    .untagged: [recordings, km, hours, collisions]
    .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
      notes, warnings]
json:
  simulate new --hours 0.001:
    status: 0
    keys:
      .: [bag, hours, crashes]
  info bag:
    status: 0
    keys:
      .: [inputs]
      .inputs[]: [input, kind, seconds, messages, lost_messages, topics, warnings, use, check, problem]
      .inputs[].topics[]: [name, type, messages]
  info bag --objects /simulation/ground_truth/objects:
    status: 0
    keys:
      .: [inputs]
      .inputs[]: [input, kind, seconds, messages, lost_messages, topics, warnings, use, check, problem]
      .inputs[].topics[]: [name, type, messages]
      .inputs[].use: [objects, egos, mode, plan, frames, ego_box]
      .inputs[].use.ego_box: [length, width, centre_offset]
      .inputs[].check: [objects_type, ego_type, stamp_lag, fixed_frame, vehicle_frame, object_frames,
        centre_offset, frames, rate, gaps, longest_step, most_objects, objects_disagreement, ego_disagreement,
        notes]
      .inputs[].check.object_frames: [map]
  info drive.csv:
    status: 0
    keys:
      .: [inputs]
      .inputs[]: [input, kind, format, seconds, rows, columns, absent_columns, ignored_columns, warnings,
        tracks, use, check, problem]
      .inputs[].columns: [time, id, x, y, speed]
      .inputs[].tracks: [car]
      .inputs[].use: [objects, egos, mode, plan, frames, ego_box]
      .inputs[].use.ego_box: [length, width, centre_offset]
      .inputs[].check: [frames, rate, gaps, longest_step, most_objects, objects_disagreement, ego_disagreement,
        notes]
      .inputs[].check.notes: [class_assumed]
  info format_2.db:
    status: 0
    keys:
      .: [inputs]
      .inputs[]: [input, kind, settings, scenarios, comparisons, studies]
      .inputs[].settings[]: [id, recordings, km, hours, differs]
  analyze drive.csv empty.csv --store analyzed.db:
    status: 1
    keys:
      .: [collisions, events, conflicts, recordings, frames, km, hours, simulated, worst, moments, peaks,
        manual_km, overlap_km, sightings, set_aside, copies, resumed, notes, warnings, replaced, pictures,
        failed]
      .collisions: [confirmed, suspected, ruled_out]
      .conflicts: [rear-end]
      .worst: [btn, ttc, risk, ttc_2d, drac, stn, pet]
      .moments[]: [measure, value, ego_speed, ego_x, ego_y, object_id, object_class, distance, time, since_start,
        input, ego]
      .peaks: [btn, ttc, risk, ttc_2d, drac, stn, pet]
      .peaks.btn: [counted, critical, set_aside, critical_set_aside]
      .peaks.ttc: [counted, critical, set_aside, critical_set_aside]
      .peaks.risk: [counted, critical, set_aside, critical_set_aside]
      .peaks.ttc_2d: [counted, critical, set_aside, critical_set_aside]
      .peaks.drac: [counted, critical, set_aside, critical_set_aside]
      .peaks.stn: [counted, critical, set_aside, critical_set_aside]
      .peaks.pet: [counted, critical, set_aside, critical_set_aside]
      .set_aside: [new_track]
      .notes: [class_assumed, size_assumed, heading_assumed, heading_estimated, acceleration_estimated,
        yaw_rate_estimated]
      .failed[]: [input, error]
  ? perception bag --truth-objects /simulation/ground_truth/objects --objects /perception/object_recognition/tracking/objects
    --store compared.db
  : status: 0
    keys:
      .: [comparisons, frames, hours, type1, type2, confidence, worst, sightings, uncompared_hours, skipped,
        notes, simulated, replaced, failed, warnings]
      .type1: [episodes, frames, seconds, longest, per_hour, causes, severe, all]
      .type1.per_hour: [estimate, lower, upper]
      .type1.causes: [false_alarm]
      .type1.severe: [episodes, frames, seconds, longest, per_hour]
      .type1.severe.per_hour: [estimate, lower, upper]
      .type1.all: [false_alarm, distance, speed]
      .type1.all.false_alarm: [episodes, frames, seconds, per_hour]
      .type1.all.false_alarm.per_hour: [estimate, lower, upper]
      .type1.all.distance: [episodes, frames, seconds, per_hour]
      .type1.all.distance.per_hour: [estimate, lower, upper]
      .type1.all.speed: [episodes, frames, seconds, per_hour]
      .type1.all.speed.per_hour: [estimate, lower, upper]
      .type2: [episodes, frames, seconds, longest, per_hour, causes, severe, all]
      .type2.per_hour: [estimate, lower, upper]
      .type2.severe: [episodes, frames, seconds, longest, per_hour]
      .type2.severe.per_hour: [estimate, lower, upper]
      .type2.all: [miss, distance, speed]
      .type2.all.miss: [episodes, frames, seconds, per_hour]
      .type2.all.miss.per_hour: [estimate, lower, upper]
      .type2.all.distance: [episodes, frames, seconds, per_hour]
      .type2.all.distance.per_hour: [estimate, lower, upper]
      .type2.all.speed: [episodes, frames, seconds, per_hour]
      .type2.all.speed.per_hour: [estimate, lower, upper]
      .worst[]: [type, cause, duration, frames, severe_frames, impact_speed, ego_speed, gap, rss_distance,
        object_id, object_class, dangerous, time, since_start, input]
      .sightings: ['true', perceived, matched]
      .skipped: [within_tolerance]
      .notes: [acceleration_estimated, yaw_rate_estimated]
  evt format_2.db --compare --return-period 1000 --target-km 1:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, collisions_unseen, measure, unit, simulated, km, hours,
        speed, set_aside, excluded, restored, critical_set_aside, critical_excluded, unmatched_reviews,
        peaks, exposure, critical, confidence, method, verdict, reason, threshold, location, exceedances,
        shape, scale, return_period, return_level, observed, counting, goodness_of_fit, independence,
        claim, methods]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .return_period: [estimate, lower, upper]
      .return_level: [period, estimate, lower, upper]
      .counting: [estimate, lower, upper]
      .goodness_of_fit: [p]
      .independence: [extremal_index, p]
      .claim: [target, shown, bound, basis, more, more_by_counting, within_reach]
      .methods[]: [method, verdict, reason, threshold, location, exceedances, shape, scale, return_period,
        return_level, observed, counting, goodness_of_fit, independence]
      .methods[].return_period: [estimate, lower, upper]
      .methods[].return_level: [period, estimate, lower, upper]
      .methods[].counting: [estimate, lower, upper]
      .methods[].goodness_of_fit: [p]
      .methods[].independence: [extremal_index, p]
  evt values.csv --exposure 100 --critical 20 --target-km 1e9:
    status: 3
    keys:
      .: [measure, unit, simulated, set_aside, peaks, exposure, critical, confidence, method, verdict,
        reason, threshold, location, exceedances, shape, scale, return_period, return_level, observed,
        counting, goodness_of_fit, independence, claim]
      .return_period: [estimate, lower, upper]
      .return_level: [period, estimate, lower, upper]
      .counting: [estimate, lower, upper]
      .goodness_of_fit: [p]
      .independence: [extremal_index, p]
      .claim: [target, shown, bound, basis, more, more_by_counting, within_reach]
  peaks format_2.db:
    status: 0
    keys:
      .: [peaks, left_out, driving]
      .peaks[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance, without]
      .peaks[].without: [verdict, return_period, factor]
      .peaks[].without.return_period: [estimate, lower, upper]
      .left_out[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  peaks reviewed.db --exclude WORST --reason ghost:
    status: 0
    keys:
      .: [peaks]
      .peaks[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance]
  mtbf format_2.db:
    status: 0
    keys:
      .: [kappa, kappas, mtbf_hours, is_bound, lower_hours, upper_hours, confidence, human_mtbf_hours,
        dominant, branches, requirements, hours, compared_hours, covered, counted, severe, severe_left_out,
        ranges, convergence, independence, simulated, situations_from, unsurveyed, model, driving, warnings]
      .kappas: [type1, type2]
      .kappas.type1: [estimate, lower, upper]
      .kappas.type2: [estimate, lower, upper]
      .branches[]: [profile, speeds, type, source, probability, situation, errors_per_hour, collision,
        failures_per_hour, leaves, share]
      .branches[].situation: [estimate, lower, upper]
      .branches[].errors_per_hour: [estimate, lower, upper]
      .branches[].leaves[]: [duration, lead_speed, probability, collision]
      .requirements[]: [mtbf_hours, human, type1, type2]
      .requirements[].type1: [estimate, lower, upper]
      .requirements[].type2: [estimate, lower, upper]
      .severe: [type1, type2]
      .severe.type1: [episodes, frames, per_hour]
      .severe.type1.per_hour: [estimate, lower, upper]
      .severe.type2: [episodes, frames, per_hour]
      .severe.type2.per_hour: [estimate, lower, upper]
      .ranges[]: [speeds, used, hours, compared_hours, blocks, severe_episodes, converged, situations,
        lacks]
      .ranges[].situations: [braking, accelerating, steady, follower]
      .convergence: [converged, speed_drift, course]
      .independence: [episodes, dangerous, expected, p, holds, lower_hours_without]
      .model: [profiles]
      .model.profiles: [recorded]
      .model.profiles.recorded: [probability, speeds]
      .model.profiles.recorded.speeds: [0-30, 30-60, 60-80]
      .model.profiles.recorded.speeds.0-30: [probability, braking, accelerating, steady, follower, lead_speeds,
        samples, errors]
      .model.profiles.recorded.speeds.0-30.lead_speeds: [0-30, 30-60]
      .model.profiles.recorded.speeds.0-30.samples: [type1, type2]
      .model.profiles.recorded.speeds.0-30.errors: [type1, type2]
      .model.profiles.recorded.speeds.0-30.errors.type1: [count, episodes, hours, durations]
      .model.profiles.recorded.speeds.0-30.errors.type2: [count, episodes, hours, durations]
      .model.profiles.recorded.speeds.30-60: [probability, braking, accelerating, steady, follower, lead_speeds,
        samples, errors]
      .model.profiles.recorded.speeds.30-60.lead_speeds: [0-30, 30-60]
      .model.profiles.recorded.speeds.30-60.samples: [type1, type2]
      .model.profiles.recorded.speeds.30-60.errors: [type1, type2]
      .model.profiles.recorded.speeds.30-60.errors.type1: [count, episodes, hours, durations]
      .model.profiles.recorded.speeds.30-60.errors.type1.durations: [1-2]
      .model.profiles.recorded.speeds.30-60.errors.type2: [count, episodes, hours, durations]
      .model.profiles.recorded.speeds.60-80: [probability, braking, accelerating, steady, follower, lead_speeds,
        samples, errors]
      .model.profiles.recorded.speeds.60-80.lead_speeds: [30-60, 60-80]
      .model.profiles.recorded.speeds.60-80.samples: [type1, type2]
      .model.profiles.recorded.speeds.60-80.errors: [type1, type2]
      .model.profiles.recorded.speeds.60-80.errors.type1: [count, episodes, hours, durations]
      .model.profiles.recorded.speeds.60-80.errors.type2: [count, episodes, hours, durations]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  mtbf mtbf_highway:
    status: 0
    keys:
      .: [kappa, kappas, mtbf_hours, is_bound, lower_hours, upper_hours, confidence, human_mtbf_hours,
        dominant, branches, requirements, warnings]
      .kappas: [type1, type2]
      .kappas.type1: [estimate, lower, upper]
      .kappas.type2: [estimate, lower, upper]
      .dominant: [profile, speeds, type, source, probability, situation, errors_per_hour, collision, failures_per_hour,
        leaves, share]
      .dominant.situation: [estimate, lower, upper]
      .dominant.errors_per_hour: [estimate, lower, upper]
      .dominant.leaves[]: [duration, lead_speed, probability, collision]
      .branches[]: [profile, speeds, type, source, probability, situation, errors_per_hour, collision,
        failures_per_hour, leaves, share]
      .branches[].situation: [estimate, lower, upper]
      .branches[].errors_per_hour: [estimate, lower, upper]
      .branches[].leaves[]: [duration, lead_speed, probability, collision]
      .requirements[]: [mtbf_hours, human, type1, type2]
      .requirements[].type1: [estimate, lower, upper]
      .requirements[].type2: [estimate, lower, upper]
  report format_2.db --target-km 1:
    status: 0
    keys:
      .: [report, collisions, collision_counts, driving, collisions_unseen, measure, unit, simulated,
        km, hours, speed, set_aside, excluded, restored, critical_set_aside, critical_excluded, unmatched_reviews,
        peaks, exposure, critical, confidence, method, verdict, reason, threshold, location, exceedances,
        shape, scale, return_period, return_level, observed, counting, goodness_of_fit, independence,
        claim, methods, rate]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .return_period: [estimate, lower, upper]
      .return_level: [period, estimate, lower, upper]
      .counting: [estimate, lower, upper]
      .goodness_of_fit: [p]
      .independence: [extremal_index, p]
      .claim: [target, shown, bound, basis, more, more_by_counting, within_reach]
      .methods[]: [method, verdict, reason, threshold, location, exceedances, shape, scale, return_period,
        return_level, observed, counting, goodness_of_fit, independence]
      .methods[].return_period: [estimate, lower, upper]
      .methods[].return_level: [period, estimate, lower, upper]
      .methods[].counting: [estimate, lower, upper]
      .methods[].goodness_of_fit: [p]
      .methods[].independence: [extremal_index, p]
      .rate: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence,
        distance, basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest,
        excluded, claim, assumes, warnings]
      .rate.collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .rate.driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided,
        removed, notes, warnings]
      .rate.distance: [estimate, lower, upper]
      .rate.methods: [counting, tail, replay]
      .rate.methods.counting: [estimate, lower, upper]
      .rate.methods.tail: [estimate, lower, upper, roles]
      .rate.methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
      .rate.methods.replay.follower: [demands, cues]
      .rate.margins: [braking, least, demands, blackouts]
      .rate.margins.demands: [ego, follower, gap]
      .rate.margins.blackouts[]: [seconds, demands, share]
      .rate.types: [rear-end, struck from behind, side, crossing, head-on, reversing]
      .rate.types.rear-end: [estimate, lower, upper, collisions, by_replay]
      .rate.types.struck from behind: [estimate, lower, upper, collisions, by_replay]
      .rate.types.side: [estimate, lower, upper, collisions, by_replay]
      .rate.types.crossing: [estimate, lower, upper, collisions, by_replay]
      .rate.types.head-on: [estimate, lower, upper, collisions, by_replay]
      .rate.types.reversing: [estimate, lower, upper, collisions, by_replay]
      .rate.to_blame: [estimate, lower, upper, collisions, by_replay]
      .rate.rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
      .rate.humans: [any, 'rear-end, to blame']
      .rate.humans.any: [km, counts]
      .rate.humans.rear-end, to blame: [km, counts]
      .rate.claim: [target, shown, in_doubt, within_reach, more, more_by_counting, dropouts]
  merge format_1.db format_2.db -o merged.db:
    status: 0
    keys:
      .: [settings, copies, warnings]
      .settings[]: [id, recordings, km, hours, differs]
      .settings[].differs: [peaks.separation]
  fit-behaviour bag --objects /simulation/ground_truth/objects:
    status: 0
    keys:
      .: [output, samples, fitted, notes]
      .samples: [vehicle, cyclist, pedestrian]
      .notes: [acceleration_estimated]
  settings:
    status: 0
    keys:
      .: [input, mounting, message, motion, mode, plan, table, ego, timing, tracking, threat, risk, peaks,
        conflicts, situations, mining, perception, rss, live, summary, replay]
      .input: [objects, odometry, vehicle_frame, definitions, stamps, velocity_axes, velocity, ego_velocity,
        ids, kinds, invalid]
      .mounting: [frame, x, y, z, roll, pitch, yaw]
      .message: [type, list, header, id, x, y, z, reference, heading, angles, velocity_x, velocity_y,
        acceleration_x, acceleration_y, yaw_rate, length, width, height, kind]
      .motion: [type, speed, yaw_rate]
      .mode: [topic, field, engaged, max_age]
      .plan: [topic, max_age]
      .table: [time, id, x, y, z, reference, heading, speed, velocity_x, velocity_y, acceleration, yaw_rate,
        length, width, height, kind, engaged, sizes, routes, range, sheet, decimal, encoding]
      .ego: [length, width, height, centre_offset, max_deceleration, max_acceleration, max_lateral_acceleration,
        turning_radius]
      .timing: [max_gap, max_ego_age]
      .tracking: [position_noise, speed_noise, jerk_density, confirm_time, max_acceleration, max_speed,
        heights]
      .threat: [path, stop_at_zero, crawl_speed, crossing_angle]
      .risk: [enabled, behaviour, reactions, forecasts, grid, horizon, step, no_return, max_time, steepness,
        standing_speed]
      .peaks: [separation, after_takeover]
      .conflicts: [ttc, drac, pet]
      .situations: [ttc, ego_acceleration, steady, follower_headway]
      .mining: [headway, min_speed, deceleration, speed_drop, slower_by]
      .perception: [truth, range, field_of_view, classes, gate, max_offset, distance_tolerance, speed_tolerance,
        bridge, severe_speed, lead, min_matched]
      .rss: [response_time, acceleration, min_braking, max_braking]
      .live: [store, tags, stale_after, max_backlog, overlay_rate]
      .summary: [period, report, once, settings, where]
      .replay: [bag, rate, loop, wait_for, patience, rules, result, junit]
  scenarios risk cut-in cut_ins.csv --hours 10 --runs 300 --bootstraps 20:
    status: 0
    keys:
      .: [category, controller, input, simulated, scenarios, invalid_scenarios, hours, exposure_per_hour,
        sigma_exposure, exposure_method, ljung_box_p, crash_probability, sigma_data, sigma_simulation,
        risk_per_hour, sigma_risk, risk_lower, risk_upper, is_bound, confidence, injury, runs, weighted_runs,
        bootstraps, seed, crude_crashes, importance_crashes, effective_sample_size, largest_weight_share,
        density, data_exponent, growth, sigma_risk_doubling, buy_next, humans, may_be_low, warnings, outside,
        claim, cases]
      .injury: [probability, sigma_data, sigma_simulation, risk_per_hour, sigma_risk, risk_lower, risk_upper,
        probability_as_paper, sigma_risk_doubling, buy_next]
      .injury.sigma_risk_doubling: [hours, runs]
      .density: [parameters, scales, bandwidth, valid_share]
      .growth: [hours, runs, timed]
      .growth.hours[]: [hours, scenarios, exposure_per_hour, sigma_exposure, crash_probability, sigma_data,
        risk_per_hour, sigma_risk]
      .growth.runs[]: [runs, crash_probability, sigma_simulation]
      .sigma_risk_doubling: [hours, runs]
      .humans[]: [controller, is_bound, runs, crash_probability, sigma_data, sigma_simulation, risk_per_hour,
        sigma_risk, risk_lower, risk_upper]
      .cases[]: [gap, lead_speed, ego_speed, density, event_time, impact_speed]
  scenarios accelerate cut-in --event injury:
    status: 0
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        confidence, vary, humans, biased, sensitivity, converged, probability, lower, upper, relative_half_width,
        runs, tuning_runs, events, effective_sample_size, crude_runs, speedup, history, found_proposal,
        km_per_run, drivers, per_million_km, upper_bound, warnings, outside, cases]
      .humans[]: [controller, converged, probability, lower, upper, runs, events]
      .sensitivity: [share, least, most, runs, changes]
      .sensitivity.changes[]: [parameter, factor, probability, lower, upper]
      .per_million_km: [estimate, lower, upper]
      .cases[]: [gap, lead_speed, ego_speed, log_likelihood, event_time, impact_speed]
  scenarios accelerate car-following --linear --steps 60:
    status: 0
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        confidence, vary, humans, biased, sensitivity, converged, probability, lower, upper, relative_half_width,
        runs, tuning_runs, events, effective_sample_size, crude_runs, speedup, history, found_proposal,
        km_per_run, drivers, per_million_km, upper_bound, warnings, outside, cases]
      .humans[]: [controller, converged, probability, lower, upper, runs, events]
      .sensitivity: [share, least, most, runs, changes]
      .sensitivity.changes[]: [parameter, factor, probability, lower, upper]
      .per_million_km: [estimate, lower, upper]
      .cases[]: [log_likelihood, event_time, impact_speed]
  scenarios accelerate car-following --method crude --max-runs 100:
    status: 3
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        confidence, vary, humans, biased, sensitivity, converged, probability, lower, upper, relative_half_width,
        runs, tuning_runs, events, effective_sample_size, crude_runs, speedup, history, found_proposal,
        km_per_run, drivers, per_million_km, upper_bound, warnings, outside, cases]
      .humans[]: [controller, converged, probability, lower, upper, runs, events]
      .per_million_km: [estimate, lower, upper]
  scenarios accelerate three-car --prune 0.9999 --max-runs 100:
    status: 3
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        confidence, vary, humans, biased, sensitivity, converged, probability, lower, upper, relative_half_width,
        runs, tuning_runs, events, effective_sample_size, crude_runs, speedup, history, front, rear, km_per_run,
        found_proposal, drivers, ranking, per_million_km, upper_bound, warnings, outside, cases]
      .humans[]: [controller, converged, probability, lower, upper, runs, events, front, rear]
      .humans[].front: [events, per_1000_km, mean_impact_speed]
      .humans[].rear: [events, per_1000_km, mean_impact_speed]
      .front: [events, per_1000_km, mean_impact_speed]
      .rear: [events, per_1000_km, mean_impact_speed]
      .ranking[]: [controller, converged, probability, lower, upper, runs, front, rear]
      .ranking[].front: [events, per_1000_km, mean_impact_speed]
      .ranking[].rear: [events, per_1000_km, mean_impact_speed]
      .per_million_km: [estimate, lower, upper]
      .cases[]: [side, log_likelihood, event_time, impact_speed]
  scenarios fit bag --objects /simulation/ground_truth/objects -o drivers.yaml:
    status: 0
    keys:
      .: [models, unfitted, notes]
      .models: [markov_lead, trailing]
      .models.markov_lead: [source, mixtures]
      .models.markov_lead.mixtures[]: [from_speed, components]
      .models.trailing: [source, rate_gain, gap_gain, headway, headway_spread, delay, noise, resolution,
        distraction_every, distraction_time, eyes_off_share]
      .unfitted: [linear_lead]
      .notes: [acceleration_estimated]
  scenarios fit following.csv --cut-ins cut_ins.csv --km 100 -o drivers.yaml:
    status: 0
    keys:
      .: [models, unfitted, notes]
      .models: [cut_in, linear_lead, markov_lead]
      .models.cut_in: [source, speeds, range_shape, range_scale, ttc_speeds, ttc_means, km_between]
      .models.linear_lead: [source, h0, h1, h2, sigma]
      .models.markov_lead: [source, mixtures]
      .models.markov_lead.mixtures[]: [from_speed, components]
      .unfitted: [trailing]
      .notes: [class_assumed, size_assumed, heading_assumed, heading_estimated, acceleration_estimated,
        yaw_rate_estimated]
  scenarios accelerate cut-in --outside runs:
    status: 4
    keys:
      .: [waiting, folder, batches, runs, failed, contradicted, no_impact_speed, no_least_ttc, broken_rows,
        unknown, unknown_recordings, rehearsed, warnings, batch, cases, todo, problems]
  scenarios accelerate cut-in --outside runs; scenarios run runs:
    status: 0
    keys:
      .: [runs, crashes, output]
  scenarios risk cut-in cut_ins.csv --hours 10 --runs 300 --bootstraps 20 --store s.db; scenarios total s.db:
    status: 0
    keys:
      .: [controller, simulated, risk_per_hour, sigma_risk, risk_lower, risk_upper, is_bound, confidence,
        categories, missing, humans, warnings, claim]
      .categories[]: [category, input, hours, scenarios, simulated, is_bound, risk_per_hour, risk_upper,
        risk_lower]
      .humans[]: [controller, risk_per_hour, sigma_risk, risk_lower, risk_upper, is_bound]
  info format_4.db:
    status: 0
    keys:
      .: [inputs]
      .inputs[]: [input, kind, settings, scenarios, comparisons, studies]
      .inputs[].settings[]: [id, recordings, km, hours, differs]
  analyze eventful.csv --store analyzed.db --tag build=new:
    status: 0
    keys:
      .: [collisions, events, conflicts, recordings, frames, km, hours, simulated, worst, moments, peaks,
        manual_km, overlap_km, sightings, set_aside, copies, resumed, notes, warnings, replaced, pictures,
        failed]
      .collisions: [confirmed, suspected, ruled_out, other_driving]
      .events[]: [kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, margin]
      .conflicts: [rear-end, crossing]
      .worst: [btn, ttc, risk, ttc_2d, drac, stn, pet]
      .moments[]: [measure, value, ego_speed, ego_x, ego_y, object_id, object_class, distance, time, since_start,
        input, ego]
      .peaks: [btn, ttc, risk, ttc_2d, drac, stn, pet]
      .peaks.btn: [counted, critical, set_aside, critical_set_aside]
      .peaks.ttc: [counted, critical, set_aside, critical_set_aside]
      .peaks.risk: [counted, critical, set_aside, critical_set_aside]
      .peaks.ttc_2d: [counted, critical, set_aside, critical_set_aside]
      .peaks.drac: [counted, critical, set_aside, critical_set_aside]
      .peaks.stn: [counted, critical, set_aside, critical_set_aside]
      .peaks.pet: [counted, critical, set_aside, critical_set_aside]
      .set_aside: [new_track]
      .notes: [acceleration_estimated, yaw_rate_estimated]
  events format_4.db:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, note, ttc,
        ttc_2d, pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, side, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
      .dismissed[]: [id, kind, type, object_id, margin, ego_speed, ego_x, ego_y, time, since_start, input,
        ego, decided, reason, object_class, ttc, ttc_2d, pet, drac, btn, stn, object_speed, driving]
      .still_counting[]: [id, kind, input, ego, time, since_start, measure, object_id, object_class, related_to]
  events format_4.db --driving all --where build=new --speed 60-120:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
      .dismissed[]: [id, kind, type, object_id, margin, ego_speed, ego_x, ego_y, time, since_start, input,
        ego, decided, reason, object_class, ttc, ttc_2d, pet, drac, btn, stn, object_speed, driving]
      .still_counting[]: [id, kind, input, ego, time, since_start, measure, object_id, object_class, related_to]
  events eventful.db --confirm SUSPECTED --reason video:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
  events eventful.db --rule-out COLLISION --reason foam:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
      .still_counting[]: [id, kind, input, ego, time, since_start, measure, object_id, object_class, related_to]
  events eventful.db --rule-out COLLISION --related --reason foam:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
  events eventful.db --rule-out CONFLICT --reason ghost:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end]
      .conflicts.thresholds[]: [ttc, drac, pet]
      .dismissed[]: [id, kind, type, object_id, object_class, ttc, ttc_2d, pet, drac, btn, stn, ego_speed,
        object_speed, ego_x, ego_y, driving, time, since_start, input, ego, decided, reason]
      .still_counting[]: [id, kind, input, ego, time, since_start, measure, object_id, object_class, related_to]
  events eventful.db --rule-out TAKEOVER --reason planned:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
      .dismissed[]: [id, kind, type, object_id, margin, ego_speed, ego_x, ego_y, time, since_start, input,
        ego, decided, reason]
  events eventful.db --add +3 --type side --reason dent:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end, crossing]
      .conflicts.thresholds[]: [ttc, drac, pet]
  events eventful.db --decisions decisions.json:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, events, ruled_out, other_driving, takeovers, conflicts,
        dismissed, still_counting]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .events[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, margin, ttc, ttc_2d,
        pet, drac, btn, stn, object_speed]
      .events[].found: [status, reason]
      .ruled_out[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .ruled_out[].found: [status, reason]
      .other_driving[]: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed,
        ego_x, ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found]
      .other_driving[].found: [status, reason]
      .takeovers: [count, km, confidence, km_between]
      .takeovers.km_between: [estimate, lower, upper]
      .conflicts: [count, dismissed, types, thresholds, unsearched_recordings]
      .conflicts.types: [rear-end]
      .conflicts.thresholds[]: [ttc, drac, pet]
      .dismissed[]: [id, kind, type, object_id, object_class, ttc, ttc_2d, pet, drac, btn, stn, ego_speed,
        object_speed, ego_x, ego_y, driving, time, since_start, input, ego, decided, reason]
      .still_counting[]: [id, kind, input, ego, time, since_start, measure, object_id, object_class, related_to]
  peaks format_4.db --measure ttc --driving all:
    status: 0
    keys:
      .: [peaks, left_out, driving]
      .peaks[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance, without]
      .peaks[].without: [verdict, return_period, factor]
      .peaks[].without.return_period: [estimate, lower, upper]
      .left_out[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  peaks eventful.db --restore ASIDE --reason real:
    status: 0
    keys:
      .: [peaks]
      .peaks[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance]
  evt format_4.db:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, collisions_unseen, measure, unit, simulated, km, hours,
        speed, set_aside, excluded, restored, critical_set_aside, critical_excluded, unmatched_reviews,
        peaks, exposure, critical, confidence, method, verdict, reason, threshold, location, exceedances,
        shape, scale, return_period, return_level, observed, counting, goodness_of_fit, independence,
        claim]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .return_period: [estimate, lower, upper]
      .return_level: [period, estimate, lower, upper]
      .counting: [estimate, lower, upper]
      .goodness_of_fit: [p]
      .independence: [extremal_index, p]
  rate format_2.db:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence,
        distance, basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest,
        excluded, claim, assumes, warnings]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .distance: [estimate, lower, upper]
      .methods: [counting, tail, replay]
      .methods.counting: [estimate, lower, upper]
      .methods.tail: [estimate, lower, upper, roles]
      .methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
      .methods.replay.follower: [demands, cues]
      .margins: [braking, least, demands, blackouts]
      .margins.demands: [ego, follower, gap]
      .margins.blackouts[]: [seconds, demands, share]
      .types: [rear-end, struck from behind, side, crossing, head-on, reversing]
      .types.rear-end: [estimate, lower, upper, collisions, by_replay]
      .types.struck from behind: [estimate, lower, upper, collisions, by_replay]
      .types.side: [estimate, lower, upper, collisions, by_replay]
      .types.crossing: [estimate, lower, upper, collisions, by_replay]
      .types.head-on: [estimate, lower, upper, collisions, by_replay]
      .types.reversing: [estimate, lower, upper, collisions, by_replay]
      .to_blame: [estimate, lower, upper, collisions, by_replay]
      .rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
      .humans: [any, 'rear-end, to blame']
      .humans.any: [km, counts]
      .humans.rear-end, to blame: [km, counts]
  rate format_4.db --target-km 0.001 --lapses '60/h lognormal 0.4 0.9':
    status: 0
    keys:
      .: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence,
        distance, basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest,
        excluded, claim, assumes, warnings]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .distance: [estimate, lower, upper]
      .methods: [counting, tail, replay, perception, stated]
      .methods.counting: [estimate, lower, upper]
      .methods.tail: [estimate, lower, upper, roles]
      .methods.tail.roles: [ego, follower, merging, crossing]
      .methods.tail.roles.ego: [count, least, scale]
      .methods.tail.roles.follower: [count, least, scale]
      .methods.tail.roles.merging: [count, least, scale]
      .methods.tail.roles.crossing: [count, least, scale]
      .methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
      .methods.replay.law: [lapses, longest, threshold, scale, shape, longer]
      .methods.replay.law.longer[]: [seconds, seen, fitted]
      .methods.replay.follower: [demands, cues]
      .methods.perception: [estimate, lower, upper, most, beyond, compared_hours, per_hour, law, by_shape,
        mtbf]
      .methods.perception.law: [lapses, longest, threshold, scale, shape, longer]
      .methods.perception.law.longer[]: [seconds, seen, fitted]
      .methods.perception.mtbf: [estimate, lower, upper]
      .methods.stated: [estimate, lower, upper, most, beyond, law]
      .margins: [braking, least, demands, blackouts]
      .margins.demands: [ego, follower, gap]
      .margins.blackouts[]: [seconds, demands, share]
      .types: [rear-end, struck from behind, side, crossing, head-on, reversing]
      .types.rear-end: [estimate, lower, upper, collisions, by_replay]
      .types.struck from behind: [estimate, lower, upper, collisions, by_replay]
      .types.side: [estimate, lower, upper, collisions, by_replay]
      .types.crossing: [estimate, lower, upper, collisions, by_replay]
      .types.head-on: [estimate, lower, upper, collisions, by_replay]
      .types.reversing: [estimate, lower, upper, collisions, by_replay]
      .to_blame: [estimate, lower, upper, collisions, by_replay]
      .rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
      .humans: [any, 'rear-end, to blame']
      .humans.any: [km, counts]
      .humans.rear-end, to blame: [km, counts]
      .tightest[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason, lower_without]
      .excluded[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason]
      .claim: [target, shown, in_doubt, within_reach, more, more_by_counting, dropouts]
  rate format_4.db --where build=old --target-km 1e9:
    status: 3
    keys:
      .: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence,
        distance, basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest,
        excluded, claim, assumes, warnings]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .distance: [estimate, lower, upper]
      .methods: [counting, tail, replay, perception]
      .methods.counting: [estimate, lower, upper]
      .methods.tail: [estimate, lower, upper, roles]
      .methods.tail.roles: [ego, follower, merging]
      .methods.tail.roles.ego: [count, least, scale]
      .methods.tail.roles.follower: [count, least, scale]
      .methods.tail.roles.merging: [count, least, scale]
      .methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
      .methods.replay.law: [lapses, longest, threshold, scale, shape, longer]
      .methods.replay.law.longer[]: [seconds, seen, fitted]
      .methods.replay.follower: [demands, cues]
      .methods.perception: [estimate, lower, upper, most, beyond, compared_hours, per_hour, law, by_shape,
        mtbf]
      .methods.perception.law: [lapses, longest, threshold, scale, shape, longer]
      .methods.perception.law.longer[]: [seconds, seen, fitted]
      .methods.perception.mtbf: [estimate, lower, upper]
      .margins: [braking, least, demands, blackouts]
      .margins.demands: [ego, follower, gap]
      .margins.blackouts[]: [seconds, demands, share]
      .types: [rear-end, struck from behind, side, crossing, head-on, reversing]
      .types.rear-end: [estimate, lower, upper, collisions, by_replay]
      .types.struck from behind: [estimate, lower, upper, collisions, by_replay]
      .types.side: [estimate, lower, upper, collisions, by_replay]
      .types.crossing: [estimate, lower, upper, collisions, by_replay]
      .types.head-on: [estimate, lower, upper, collisions, by_replay]
      .types.reversing: [estimate, lower, upper, collisions, by_replay]
      .to_blame: [estimate, lower, upper, collisions, by_replay]
      .rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
      .humans: [any, 'rear-end, to blame']
      .humans.any: [km, counts]
      .humans.rear-end, to blame: [km, counts]
      .tightest[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason, lower_without]
      .claim: [target, shown, in_doubt, within_reach, more, more_by_counting, dropouts]
  rate eventful.db --exclude DEMAND --reason ghost:
    status: 0
    keys:
      .: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence,
        distance, basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest,
        excluded, claim, assumes, warnings]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .distance: [estimate, lower, upper]
      .methods: [counting, tail, replay]
      .methods.counting: [estimate, lower, upper]
      .methods.tail: [estimate, lower, upper, roles]
      .methods.tail.roles: [ego, follower, merging, crossing]
      .methods.tail.roles.ego: [count, least, scale]
      .methods.tail.roles.follower: [count, least, scale]
      .methods.tail.roles.merging: [count, least, scale]
      .methods.tail.roles.crossing: [count, least, scale]
      .methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
      .methods.replay.law: [lapses, longest, threshold, scale, shape, longer]
      .methods.replay.law.longer[]: [seconds, seen, fitted]
      .methods.replay.follower: [demands, cues]
      .margins: [braking, least, demands, blackouts]
      .margins.demands: [ego, follower, gap]
      .margins.blackouts[]: [seconds, demands, share]
      .types: [rear-end, struck from behind, side, crossing, head-on, reversing]
      .types.rear-end: [estimate, lower, upper, collisions, by_replay]
      .types.struck from behind: [estimate, lower, upper, collisions, by_replay]
      .types.side: [estimate, lower, upper, collisions, by_replay]
      .types.crossing: [estimate, lower, upper, collisions, by_replay]
      .types.head-on: [estimate, lower, upper, collisions, by_replay]
      .types.reversing: [estimate, lower, upper, collisions, by_replay]
      .to_blame: [estimate, lower, upper, collisions, by_replay]
      .rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
      .humans: [any, 'rear-end, to blame']
      .humans.any: [km, counts]
      .humans.rear-end, to blame: [km, counts]
      .tightest[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason, lower_without]
      .excluded[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason]
  compare format_4.db --by build:
    status: 0
    keys:
      .: [by, baseline, baseline_given, measure, near_miss, speeds, confidence, interval_confidence, simulated,
        groups, untagged, other_driving_collisions, driving]
      .groups[]: [value, recordings, km, hours, collisions, takeovers, near_misses, speeds, comparison]
      .groups[].collisions: [events, km, per_1000_km]
      .groups[].takeovers: [events, km, per_1000_km]
      .groups[].near_misses: [events, km, per_1000_km]
      .groups[].speeds[]: [from_kmh, to_kmh, km, hours]
      .groups[].comparison: [verdict, doubts, warnings, collisions, takeovers, near_misses]
      .groups[].comparison.collisions: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
        needed]
      .groups[].comparison.collisions.ratio: [estimate, lower, upper]
      .groups[].comparison.collisions.crude_ratio: [estimate, lower, upper]
      .groups[].comparison.collisions.baseline: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.collisions.group: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.collisions.needed[]: [case, ratio, at_least, km, hours, more_km, more_hours]
      .groups[].comparison.takeovers: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
        needed]
      .groups[].comparison.takeovers.ratio: [estimate, lower, upper]
      .groups[].comparison.takeovers.crude_ratio: [estimate, lower, upper]
      .groups[].comparison.takeovers.baseline: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.takeovers.group: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.near_misses: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
        needed]
      .groups[].comparison.near_misses.ratio: [estimate, lower, upper]
      .groups[].comparison.near_misses.crude_ratio: [estimate, lower, upper]
      .groups[].comparison.near_misses.baseline: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.near_misses.group: [events, km, unmatched_events, unmatched_share]
      .untagged: [recordings, km, hours, collisions]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  compare format_4.db --by build --baseline new --measure ttc --near-miss 2 -o compared.html:
    status: 0
    keys:
      .: [by, baseline, baseline_given, measure, near_miss, speeds, confidence, interval_confidence, simulated,
        groups, untagged, other_driving_collisions, driving]
      .groups[]: [value, recordings, km, hours, collisions, takeovers, near_misses, speeds, comparison]
      .groups[].collisions: [events, km, per_1000_km]
      .groups[].takeovers: [events, km, per_1000_km]
      .groups[].near_misses: [events, km, per_1000_km]
      .groups[].speeds[]: [from_kmh, to_kmh, km, hours]
      .groups[].comparison: [verdict, doubts, warnings, collisions, takeovers, near_misses]
      .groups[].comparison.collisions: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
        needed]
      .groups[].comparison.collisions.ratio: [estimate, lower, upper]
      .groups[].comparison.collisions.crude_ratio: [estimate, lower, upper]
      .groups[].comparison.collisions.baseline: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.collisions.group: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.collisions.needed[]: [case, ratio, at_least, km, hours, more_km, more_hours]
      .groups[].comparison.takeovers: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
        needed]
      .groups[].comparison.takeovers.ratio: [estimate, lower, upper]
      .groups[].comparison.takeovers.crude_ratio: [estimate, lower, upper]
      .groups[].comparison.takeovers.baseline: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.takeovers.group: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.near_misses: [ratio, crude_ratio, shown, dispersion, widening, baseline, group,
        needed]
      .groups[].comparison.near_misses.ratio: [estimate, lower, upper]
      .groups[].comparison.near_misses.crude_ratio: [estimate, lower, upper]
      .groups[].comparison.near_misses.baseline: [events, km, unmatched_events, unmatched_share]
      .groups[].comparison.near_misses.group: [events, km, unmatched_events, unmatched_share]
      .untagged: [recordings, km, hours, collisions]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  check calm.csv --rules rules.yaml:
    status: 0
    keys:
      .: [passed, inputs]
      .inputs[]: [input, passed, problems, rules, warnings]
      .inputs[].rules[]: [rule, limit, passed, value, problem, moments]
  check drive.csv eventful.csv --rules rules.yaml --junit verdicts.xml:
    status: 3
    keys:
      .: [passed, inputs]
      .inputs[]: [input, passed, problems, rules, warnings]
      .inputs[].rules[]: [rule, limit, passed, value, problem, moments]
      .inputs[].rules[].moments[]: [kind, status, reason, type, object_id, object_class, impact_speed,
        ego_speed, ego_x, ego_y, ego_to_blame, driving, time, since_start, ego, value]
  check drive.csv empty.csv --rules rules.yaml:
    status: 1
    keys:
      .: [passed, inputs]
      .inputs[]: [input, passed, problems, rules, warnings]
      .inputs[].rules[]: [rule, limit, passed, value, problem, moments]
  export eventful.db COLLISION -o out.xosc:
    status: 0
    keys:
      .: [event, output, ego, event_time, duration, others, read_again, road, left_out, resized, polygons,
        careful_driver, warnings]
      .event: [id, kind, status, reason, type, object_id, object_class, impact_speed, ego_speed, ego_x,
        ego_y, ego_to_blame, driving, time, since_start, input, ego, decided, found, simulated]
      .event.found: [status, reason]
      .careful_driver: [verdict, reason, cue_time, braking_time, least_gap, impact_time, impact_speed,
        must_avoid]
  export eventful.db CONFLICT -o out.xosc --ego free:
    status: 0
    keys:
      .: [event, output, ego, event_time, duration, others, read_again, road, left_out, resized, polygons,
        careful_driver, warnings]
      .event: [id, kind, type, object_id, object_class, ttc, ttc_2d, pet, drac, btn, stn, ego_speed, object_speed,
        ego_x, ego_y, driving, time, since_start, input, ego, decided, reason, simulated]
      .careful_driver: [verdict, reason, cue_time, braking_time, least_gap, impact_time, impact_speed,
        must_avoid]
  export eventful.db TAKEOVER -o out.xosc:
    status: 0
    keys:
      .: [event, output, ego, event_time, duration, others, read_again, road, left_out, resized, polygons,
        careful_driver, warnings]
      .event: [id, kind, input, ego, time, since_start, simulated]
      .careful_driver: [verdict, reason, cue_time, braking_time, least_gap, impact_time, impact_speed,
        must_avoid]
  export eventful.db DEMAND -o out.xosc:
    status: 0
    keys:
      .: [event, output, ego, event_time, duration, others, read_again, road, left_out, resized, polygons,
        careful_driver, warnings]
      .event: [id, kind, input, ego, time, since_start, object_id, simulated]
      .careful_driver: [verdict, reason, cue_time, braking_time, least_gap, impact_time, impact_speed,
        must_avoid]
  export eventful.db PEAK -o out.xosc:
    status: 0
    keys:
      .: [event, output, ego, event_time, duration, others, read_again, road, left_out, resized, polygons,
        careful_driver, warnings]
      .event: [kind, id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance, simulated]
      .careful_driver: [verdict, reason, cue_time, braking_time, least_gap, impact_time, impact_speed,
        must_avoid]
  recordings format_4.db:
    status: 0
    keys:
      .: [km, hours, recordings, removed, driving]
      .recordings[]: [id, input, ego, km, counted_km, blind, tags, collisions, start, end, analysed, shares_with]
      .recordings[].tags: [build, site]
      .removed[]: [id, input, ego, km, counted_km, blind, tags, collisions, start, end, analysed, shares_with,
        reason, decided]
      .removed[].tags: [build]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  recordings format_4.db all --tag site=track:
    status: 0
    keys:
      .: [km, hours, recordings, removed, driving]
      .recordings[]: [id, input, ego, km, counted_km, blind, tags, collisions, start, end, analysed, shares_with]
      .recordings[].tags: [site, build]
      .removed[]: [id, input, ego, km, counted_km, blind, tags, collisions, start, end, analysed, shares_with,
        reason, decided]
      .removed[].tags: [build, site]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  recordings eventful.db --remove RECORDING --reason trial:
    status: 0
    keys:
      .: [km, hours, recordings, removed, driving]
      .removed[]: [id, input, ego, km, counted_km, blind, tags, collisions, start, end, analysed, shares_with,
        reason, decided]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
  report format_4.db:
    status: 0
    keys:
      .: [report, collisions, collision_counts, driving, collisions_unseen, measure, unit, simulated,
        km, hours, speed, set_aside, excluded, restored, critical_set_aside, critical_excluded, unmatched_reviews,
        peaks, exposure, critical, confidence, method, verdict, reason, threshold, location, exceedances,
        shape, scale, return_period, return_level, observed, counting, goodness_of_fit, independence,
        claim, methods, rate]
      .collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided, removed,
        notes, warnings]
      .return_period: [estimate, lower, upper]
      .return_level: [period, estimate, lower, upper]
      .counting: [estimate, lower, upper]
      .goodness_of_fit: [p]
      .independence: [extremal_index, p]
      .methods[]: [method, verdict, reason, threshold, location, exceedances, shape, scale, return_period,
        return_level, observed, counting, goodness_of_fit, independence]
      .methods[].return_period: [estimate, lower, upper]
      .methods[].return_level: [period, estimate, lower, upper]
      .methods[].counting: [estimate, lower, upper]
      .methods[].goodness_of_fit: [p]
      .methods[].independence: [extremal_index, p]
      .rate: [collisions, collision_counts, driving, km, searched_km, hours, speed, simulated, confidence,
        distance, basis, reason, methods, margins, types, to_blame, rear_end_to_blame, humans, tightest,
        excluded, claim, assumes, warnings]
      .rate.collision_counts: [confirmed, suspected, ruled_out, searched, unsearched_recordings, unmatched_decisions,
        other_driving]
      .rate.driving: [where, mode, left_out_km, no_mode_km, overlap_km, doubtful_km, blind_km, undecided,
        removed, notes, warnings]
      .rate.distance: [estimate, lower, upper]
      .rate.methods: [counting, tail, replay, perception]
      .rate.methods.counting: [estimate, lower, upper]
      .rate.methods.tail: [estimate, lower, upper, roles]
      .rate.methods.tail.roles: [ego, follower, merging, crossing]
      .rate.methods.tail.roles.ego: [count, least, scale]
      .rate.methods.tail.roles.follower: [count, least, scale]
      .rate.methods.tail.roles.merging: [count, least, scale]
      .rate.methods.tail.roles.crossing: [count, least, scale]
      .rate.methods.replay: [estimate, lower, upper, demands, cues, unseen_length, law, follower, by_shape]
      .rate.methods.replay.law: [lapses, longest, threshold, scale, shape, longer]
      .rate.methods.replay.law.longer[]: [seconds, seen, fitted]
      .rate.methods.replay.follower: [demands, cues]
      .rate.methods.perception: [estimate, lower, upper, most, beyond, compared_hours, per_hour, law,
        by_shape, mtbf]
      .rate.methods.perception.law: [lapses, longest, threshold, scale, shape, longer]
      .rate.methods.perception.law.longer[]: [seconds, seen, fitted]
      .rate.methods.perception.mtbf: [estimate, lower, upper]
      .rate.margins: [braking, least, demands, blackouts]
      .rate.margins.demands: [ego, follower, gap]
      .rate.margins.blackouts[]: [seconds, demands, share]
      .rate.types: [rear-end, struck from behind, side, crossing, head-on, reversing]
      .rate.types.rear-end: [estimate, lower, upper, collisions, by_replay]
      .rate.types.struck from behind: [estimate, lower, upper, collisions, by_replay]
      .rate.types.side: [estimate, lower, upper, collisions, by_replay]
      .rate.types.crossing: [estimate, lower, upper, collisions, by_replay]
      .rate.types.head-on: [estimate, lower, upper, collisions, by_replay]
      .rate.types.reversing: [estimate, lower, upper, collisions, by_replay]
      .rate.to_blame: [estimate, lower, upper, collisions, by_replay]
      .rate.rear_end_to_blame: [estimate, lower, upper, collisions, by_replay]
      .rate.humans: [any, 'rear-end, to blame']
      .rate.humans.any: [km, counts]
      .rate.humans.rear-end, to blame: [km, counts]
      .rate.tightest[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason, lower_without]
      .rate.excluded[]: [id, role, type, margin, reserve, delay, ego_speed, object_id, object_class, input,
        ego, time, since_start, reason]
  merge format_3.db format_4.db -o merged.db:
    status: 0
    keys:
      .: [settings, copies, warnings]
      .settings[]: [id, recordings, km, hours, differs]
statuses: {--version: 0, settings --config autoware: 0, settings --config carla: 0, analyze absent.csv: 1,
  settings --set ego.length=0: 1, settings --set no.such=1: 1, evt absent.db: 1, no-such-command: 2, analyze: 2,
  evt format_2.db --no-such-flag: 2, evt format_2.db --measure no-such: 2, evt format_2.db --target-km 1e9: 3,
  events absent.db: 1, events format_4.db --confirm 0123456789 --reason video: 1, events format_4.db --confirm 0123456789: 1,
  events format_4.db --driving nobody: 2, peaks format_4.db --exclude 0123456789 --reason ghost: 1, rate format_4.db --target-km 1e9: 3,
  rate format_4.db --where build=absent: 1, compare format_4.db: 2, compare format_4.db --by absent: 1,
  check drive.csv: 2, check drive.csv --rules absent.yaml: 1, check eventful.csv --rules rules.yaml: 3,
  export format_4.db 0123456789 -o out.xosc: 1, recordings format_4.db --remove 0123456789 --reason trial: 1}
stores:
  1:
    info STORE: {inputs.0.settings.0.id: 2afa484e41, inputs.0.settings.0.recordings: 1, inputs.0.settings.0.km: 0.476,
      inputs.0.settings.0.hours: 0.00661111111, inputs.0.scenarios: 0, inputs.0.comparisons: 0, inputs.0.studies: 0}
    evt STORE: {collision_counts.confirmed: 0, collision_counts.suspected: 0, collision_counts.ruled_out: 0,
      collision_counts.searched: false, collision_counts.unsearched_recordings: 1, collision_counts.unmatched_decisions: 0,
      collision_counts.other_driving: 0, driving.left_out_km: 0.0, driving.no_mode_km: 0.0, driving.overlap_km: 0.0,
      driving.doubtful_km: 0.0, driving.blind_km: 0.0, driving.removed: 0, collisions_unseen: 0, simulated: false,
      km: 0.476, hours: 0.00661111111, set_aside: 0, excluded: 1, restored: 0, critical_set_aside: 0,
      critical_excluded: 0, unmatched_reviews: 0, peaks: 3, exposure: 0.476, critical: 1.0, confidence: 0.9,
      verdict: no reliable fit, exceedances: 0, observed: 0, counting.lower: 0.158892704}
    peaks STORE --top 2: {peaks.0.id: bd57e77478, peaks.0.value: 0.104590894, peaks.0.status: counted,
      peaks.0.time: 16.0, peaks.0.since_start: 16.0, peaks.0.ego_speed: 20.0, peaks.0.object_id: lead,
      peaks.0.distance: 30.0, peaks.0.without.verdict: no reliable fit, peaks.1.id: 8866237dae, peaks.1.value: 0.0915163239,
      peaks.1.status: counted, peaks.1.time: 0.8, peaks.1.since_start: 0.8, peaks.1.ego_speed: 20.0, peaks.1.object_id: lead,
      peaks.1.distance: 29.6748346, peaks.1.without.verdict: no reliable fit, left_out.0.id: ded5cbc04a,
      left_out.0.value: 0.108067792, left_out.0.status: excluded, left_out.0.time: 8.2, left_out.0.since_start: 8.2,
      left_out.0.ego_speed: 20.0, left_out.0.object_id: lead, left_out.0.distance: 29.9763815, driving.left_out_km: 0.0,
      driving.no_mode_km: 0.0, driving.overlap_km: 0.0, driving.doubtful_km: 0.0, driving.blind_km: 0.0,
      driving.removed: 0}
  2:
    info STORE: {inputs.0.settings.0.id: 3563fca7d7, inputs.0.settings.0.recordings: 2, inputs.0.settings.0.km: 125.137407,
      inputs.0.settings.0.hours: 1.69994444, inputs.0.scenarios: 125, inputs.0.comparisons: 1, inputs.0.studies: 2}
    evt STORE: {collision_counts.confirmed: 0, collision_counts.suspected: 0, collision_counts.ruled_out: 0,
      collision_counts.searched: false, collision_counts.unsearched_recordings: 2, collision_counts.unmatched_decisions: 0,
      collision_counts.other_driving: 0, driving.left_out_km: 0.0, driving.no_mode_km: 0.0, driving.overlap_km: 0.0,
      driving.doubtful_km: 0.0, driving.blind_km: 0.0, driving.removed: 0, collisions_unseen: 0, simulated: true,
      km: 125.137407, hours: 1.69994444, set_aside: 11, excluded: 1, restored: 1, critical_set_aside: 1,
      critical_excluded: 0, unmatched_reviews: 0, peaks: 93, exposure: 125.137407, critical: 1.0, confidence: 0.9,
      verdict: too little data, threshold: 0.18800638, exceedances: 23, shape: 0.356153577, scale: 0.0795392271,
      return_period.estimate: 403.65294, return_period.lower: 54.3099543, return_period.upper: 19736.1601,
      observed: 1, counting.estimate: 125.137407, counting.lower: 26.3787902, counting.upper: 2439.64457,
      goodness_of_fit.p: 0.285714286, independence.extremal_index: 0.854255971, independence.p: 0.123346129}
    evt STORE --threshold 0.15: {collision_counts.confirmed: 0, collision_counts.suspected: 0, collision_counts.ruled_out: 0,
      collision_counts.searched: false, collision_counts.unsearched_recordings: 2, collision_counts.unmatched_decisions: 0,
      collision_counts.other_driving: 0, driving.left_out_km: 0.0, driving.no_mode_km: 0.0, driving.overlap_km: 0.0,
      driving.doubtful_km: 0.0, driving.blind_km: 0.0, driving.removed: 0, collisions_unseen: 0, simulated: true,
      km: 125.137407, hours: 1.69994444, set_aside: 11, excluded: 1, restored: 1, critical_set_aside: 1,
      critical_excluded: 0, unmatched_reviews: 0, peaks: 93, exposure: 125.137407, critical: 1.0, confidence: 0.9,
      verdict: supported, threshold: 0.15, exceedances: 36, shape: 0.272041865, scale: 0.0792669649, return_period.estimate: 525.771135,
      return_period.lower: 84.5102745, return_period.upper: 10240.7833, observed: 1, counting.estimate: 125.137407,
      counting.lower: 26.3787902, counting.upper: 2439.64457, goodness_of_fit.p: 0.196078431, independence.extremal_index: 0.801724138,
      independence.p: 0.041581376}
    evt STORE --measure ttc --speed 60-120: {collision_counts.confirmed: 0, collision_counts.suspected: 0,
      collision_counts.ruled_out: 0, collision_counts.searched: false, collision_counts.unsearched_recordings: 2,
      collision_counts.unmatched_decisions: 0, collision_counts.other_driving: 0, driving.left_out_km: 0.0,
      driving.no_mode_km: 0.0, driving.overlap_km: 0.0, driving.doubtful_km: 0.0, driving.blind_km: 0.0,
      driving.removed: 0, collisions_unseen: 0, simulated: true, km: 95.4140662, hours: 1.11933333, set_aside: 3,
      excluded: 0, restored: 0, critical_set_aside: 0, critical_excluded: 0, unmatched_reviews: 0, peaks: 61,
      exposure: 95.4140662, critical: 0.0, confidence: 0.9, verdict: no reliable fit, threshold: 6.06318494,
      exceedances: 15, shape: -1.0, scale: 2.86089585, observed: 0, counting.lower: 31.8499978}
    evt STORE --measure risk: {collision_counts.confirmed: 0, collision_counts.suspected: 0, collision_counts.ruled_out: 0,
      collision_counts.searched: false, collision_counts.unsearched_recordings: 2, collision_counts.unmatched_decisions: 0,
      collision_counts.other_driving: 0, driving.left_out_km: 0.0, driving.no_mode_km: 0.0, driving.overlap_km: 0.0,
      driving.doubtful_km: 0.0, driving.blind_km: 0.0, driving.removed: 0, collisions_unseen: 0, simulated: true,
      km: 125.137407, hours: 1.69994444, set_aside: 3, excluded: 0, restored: 0, critical_set_aside: 3,
      critical_excluded: 0, unmatched_reviews: 0, peaks: 75, exposure: 125.137407, critical: 1.0, confidence: 0.9,
      verdict: too little data, threshold: 0.0444574195, exceedances: 18, shape: -0.372285073, scale: 0.038812016,
      return_period.lower: 425.281048, observed: 0, counting.lower: 41.7718927, goodness_of_fit.p: 0.454545455,
      independence.extremal_index: 1.0, independence.p: 0.634841987}
    peaks STORE --top 2: {peaks.0.id: 7c139263d5, peaks.0.value: 1.3475182, peaks.0.status: restored,
      peaks.0.time: 96.7, peaks.0.since_start: 96.7, peaks.0.ego_speed: 14.6086339, peaks.0.object_id: 28897ced7be3574028897ced7be35740,
      peaks.0.distance: 12.709082, peaks.0.without.verdict: too little data, peaks.0.without.return_period.lower: 1877.06111,
      peaks.0.without.factor: 34.5620086, peaks.1.id: 23b147a7b8, peaks.1.value: 0.419543016, peaks.1.status: counted,
      peaks.1.time: 4790.5, peaks.1.since_start: 4790.5, peaks.1.ego_speed: 32.0153788, peaks.1.object_id: 001ddd6c4f91f4450001000000000000,
      peaks.1.distance: 60.9709493, peaks.1.without.verdict: too little data, peaks.1.without.return_period.estimate: 413.79093,
      peaks.1.without.return_period.lower: 57.6383831, peaks.1.without.return_period.upper: 23504.7007,
      peaks.1.without.factor: 1.0612858, left_out.0.id: 7d4d6e8628, left_out.0.value: 1.01715237, left_out.0.status: set
        aside, left_out.0.time: 644.0, left_out.0.since_start: 644.0, left_out.0.ego_speed: 12.8320421,
      left_out.0.object_id: 326ad8bff6198440326ad8bff6198440, left_out.0.distance: 12.8814134, left_out.1.id: 86ec047281,
      left_out.1.value: 0.632513213, left_out.1.status: set aside, left_out.1.time: 418.7, left_out.1.since_start: 418.7,
      left_out.1.ego_speed: 9.95931217, left_out.1.object_id: 3ff98c165a257a403ff98c165a257a40, left_out.1.distance: 12.623775,
      driving.left_out_km: 0.0, driving.no_mode_km: 0.0, driving.overlap_km: 0.0, driving.doubtful_km: 0.0,
      driving.blind_km: 0.0, driving.removed: 0}
    mtbf STORE: {kappa: 0.17678827, kappas.type1.estimate: 0.0, kappas.type1.lower: 0.0, kappas.type1.upper: 0.219128605,
      kappas.type2.estimate: 0.17678827, kappas.type2.lower: 0.124617154, kappas.type2.upper: 0.23731668,
      mtbf_hours: 0.144390543, is_bound: true, lower_hours: 0.144390543, confidence: 0.9, human_mtbf_hours: 126526.527,
      branches.0.probability: 0.0134744687, branches.0.situation.estimate: 0.0, branches.0.situation.lower: 0.0,
      branches.0.situation.upper: 0.398929984, branches.0.errors_per_hour.estimate: 0.0, branches.0.errors_per_hour.lower: 0.0,
      branches.0.errors_per_hour.upper: 1047.05206, branches.0.collision: 1.0, branches.0.failures_per_hour: 0.0,
      branches.0.leaves.0.probability: 1.0, branches.0.leaves.0.collision: 1.0, branches.1.probability: 0.0134744687,
      branches.1.situation.estimate: 0.234468938, branches.1.situation.lower: 0.140131025, branches.1.situation.upper: 0.353771102,
      branches.1.errors_per_hour.estimate: 0.0, branches.1.errors_per_hour.lower: 0.0, branches.1.errors_per_hour.upper: 1047.05206,
      branches.1.collision: 1.0, branches.1.failures_per_hour: 0.0, branches.1.leaves.0.probability: 0.897435897,
      branches.1.leaves.0.collision: 1.0, branches.1.leaves.1.probability: 0.102564103, branches.1.leaves.1.collision: 1.0,
      branches.2.probability: 0.529608727, branches.2.situation.estimate: 0.0, branches.2.situation.lower: 0.0,
      branches.2.situation.upper: 0.242084462, branches.2.errors_per_hour.estimate: 7.37856118, branches.2.errors_per_hour.lower: 0.378470711,
      branches.2.errors_per_hour.upper: 35.0028946, branches.2.collision: 1.0, branches.2.failures_per_hour: 0.0,
      branches.2.leaves.0.probability: 1.0, branches.2.leaves.0.collision: 1.0, requirements.0.mtbf_hours: 10000.0,
      requirements.0.human: false, requirements.0.type1.lower: 0.000456353018, requirements.0.type2.estimate: 0.000565648389,
      requirements.0.type2.lower: 0.000421377882, requirements.0.type2.upper: 0.000802457743, requirements.1.mtbf_hours: 100000.0,
      requirements.1.human: false, requirements.1.type1.lower: 4.56353018e-05, requirements.1.type2.estimate: 5.65648389e-05,
      requirements.1.type2.lower: 4.21377882e-05, requirements.1.type2.upper: 8.02457743e-05, requirements.2.mtbf_hours: 126526.527,
      requirements.2.human: true, requirements.2.type1.lower: 3.60677741e-05, requirements.2.type2.estimate: 4.4705913e-05,
      requirements.2.type2.lower: 3.33035209e-05, requirements.2.type2.upper: 6.34220953e-05, hours: 1.69994444,
      compared_hours: 0.199972222, covered: 0.605134155, severe.type1.episodes: 1, severe.type1.frames: 12,
      severe.type1.per_hour.estimate: 5.00069454, severe.type1.per_hour.lower: 0.256502097, severe.type1.per_hour.upper: 23.7226174,
      severe.type2.episodes: 0, severe.type2.frames: 0, severe.type2.per_hour.estimate: 0.0, severe.type2.per_hour.lower: 0.0,
      severe.type2.per_hour.upper: 14.980742, severe_left_out: 0, ranges.0.used: true, ranges.0.hours: 0.0138611111,
      ranges.0.compared_hours: 0.00286111111, ranges.0.blocks: 8, ranges.0.severe_episodes: 0, ranges.0.converged: false,
      ranges.0.situations.braking: 0.0801603206, ranges.0.situations.accelerating: 0.142284569, ranges.0.situations.steady: 0.0120240481,
      ranges.0.situations.follower: 0.0, ranges.1.used: true, ranges.1.hours: 0.544805556, ranges.1.compared_hours: 0.135527778,
      ranges.1.blocks: 17, ranges.1.severe_episodes: 1, ranges.1.converged: false, ranges.1.situations.braking: 0.0282465712,
      ranges.1.situations.accelerating: 0.013817366, ranges.1.situations.steady: 0.266914801, ranges.1.situations.follower: 0.0,
      ranges.2.used: true, ranges.2.hours: 0.470027778, ranges.2.compared_hours: 0.0615833333, ranges.2.blocks: 20,
      ranges.2.severe_episodes: 0, ranges.2.converged: false, ranges.2.situations.braking: 0.014597246,
      ranges.2.situations.accelerating: 0.00431416583, ranges.2.situations.steady: 0.0029549081, ranges.2.situations.follower: 0.0,
      convergence.converged: false, convergence.speed_drift: 0.156256214, convergence.course.0.0: 0.0833333333,
      convergence.course.0.1: 0.455333333, convergence.course.1.0: 0.166666667, convergence.course.1.1: 0.374666667,
      convergence.course.2.0: 0.188388889, convergence.course.2.1: 0.342671778, independence.episodes: 1,
      independence.dangerous: 0, independence.expected: 0.0, independence.p: 1.0, independence.holds: true,
      independence.lower_hours_without: 0.0361444699, simulated: true, unsurveyed: 0, model.profiles.recorded.probability: 1.0,
      model.profiles.recorded.speeds.0-30.probability: 0.0134744687, model.profiles.recorded.speeds.0-30.braking: 0.0801603206,
      model.profiles.recorded.speeds.0-30.accelerating: 0.142284569, model.profiles.recorded.speeds.0-30.steady: 0.0120240481,
      model.profiles.recorded.speeds.0-30.follower: 0.0, model.profiles.recorded.speeds.0-30.lead_speeds.0-30: 0.897435897,
      model.profiles.recorded.speeds.0-30.lead_speeds.30-60: 0.102564103, model.profiles.recorded.speeds.0-30.samples.type1: 5.88501808,
      model.profiles.recorded.speeds.0-30.samples.type2: 49.9, model.profiles.recorded.speeds.0-30.errors.type1.count: 0,
      model.profiles.recorded.speeds.0-30.errors.type1.episodes: 0, model.profiles.recorded.speeds.0-30.errors.type1.hours: 0.00286111111,
      model.profiles.recorded.speeds.0-30.errors.type2.count: 0, model.profiles.recorded.speeds.0-30.errors.type2.episodes: 0,
      model.profiles.recorded.speeds.0-30.errors.type2.hours: 0.00286111111, model.profiles.recorded.speeds.30-60.probability: 0.529608727,
      model.profiles.recorded.speeds.30-60.braking: 0.0282465712, model.profiles.recorded.speeds.30-60.accelerating: 0.013817366,
      model.profiles.recorded.speeds.30-60.steady: 0.266914801, model.profiles.recorded.speeds.30-60.follower: 0.0,
      model.profiles.recorded.speeds.30-60.lead_speeds.0-30: 0.0358085809, model.profiles.recorded.speeds.30-60.lead_speeds.30-60: 0.964191419,
      model.profiles.recorded.speeds.30-60.samples.type1: 10.8077651, model.profiles.recorded.speeds.30-60.samples.type2: 72.8655609,
      model.profiles.recorded.speeds.30-60.errors.type1.count: 1, model.profiles.recorded.speeds.30-60.errors.type1.episodes: 1,
      model.profiles.recorded.speeds.30-60.errors.type1.hours: 0.135527778, model.profiles.recorded.speeds.30-60.errors.type1.durations.1-2: 1.0,
      model.profiles.recorded.speeds.30-60.errors.type2.count: 0, model.profiles.recorded.speeds.30-60.errors.type2.episodes: 0,
      model.profiles.recorded.speeds.30-60.errors.type2.hours: 0.135527778, model.profiles.recorded.speeds.60-80.probability: 0.456916804,
      model.profiles.recorded.speeds.60-80.braking: 0.014597246, model.profiles.recorded.speeds.60-80.accelerating: 0.00431416583,
      model.profiles.recorded.speeds.60-80.steady: 0.0029549081, model.profiles.recorded.speeds.60-80.follower: 0.0,
      model.profiles.recorded.speeds.60-80.lead_speeds.30-60: 0.294594595, model.profiles.recorded.speeds.60-80.lead_speeds.60-80: 0.705405405,
      model.profiles.recorded.speeds.60-80.samples.type1: 14.4516998, model.profiles.recorded.speeds.60-80.samples.type2: 631.492204,
      model.profiles.recorded.speeds.60-80.errors.type1.count: 0, model.profiles.recorded.speeds.60-80.errors.type1.episodes: 0,
      model.profiles.recorded.speeds.60-80.errors.type1.hours: 0.0615833333, model.profiles.recorded.speeds.60-80.errors.type2.count: 0,
      model.profiles.recorded.speeds.60-80.errors.type2.episodes: 0, model.profiles.recorded.speeds.60-80.errors.type2.hours: 0.0615833333,
      driving.left_out_km: 0.0, driving.no_mode_km: 0.0, driving.overlap_km: 0.0, driving.doubtful_km: 0.0,
      driving.blind_km: 0.0, driving.removed: 0}
    scenarios risk lvd STORE --runs 300 --bootstraps 20: {hours: 1.69994444, exposure_per_hour: 43.5308343,
      sigma_exposure: 5.0603567}
  3:
    info STORE: {inputs.0.settings.0.id: 3563fca7d7, inputs.0.settings.0.recordings: 5, inputs.0.settings.0.km: 60.2078348,
      inputs.0.settings.0.hours: 0.898194444, inputs.0.scenarios: 73, inputs.0.comparisons: 1, inputs.0.studies: 2}
    recordings STORE:
      km: 59.1878348
      hours: 0.884027778
      recordings.0.id: 7bfd04cc61
      recordings.0.km: 0.3094
      recordings.0.counted_km: 0.3094
      recordings.0.collisions: 0
      recordings.0.start: 0.0
      recordings.0.end: 23.8
      recordings.1.id: 2cc27f1f19
      recordings.1.km: 42.5152532
      recordings.1.counted_km: 42.5152532
      recordings.1.collisions: 0
      recordings.1.start: 0.0
      recordings.1.end: 2159.9
      recordings.2.id: eceab55e02
      recordings.2.km: 5.578
      recordings.2.counted_km: 5.578
      recordings.2.collisions: 7
      recordings.2.start: 0.0
      recordings.2.end: 329.9
      removed.0.id: 690b2df39d
      removed.0.km: 0.2988
      removed.0.counted_km: 0.0
      removed.0.collisions: 1
      removed.0.start: 0.0
      removed.0.end: 24.9
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      recordings:
      - id: 7bfd04cc61
        tags: {}
      - id: 2cc27f1f19
        tags: {build: old}
      - id: eceab55e02
        tags: {build: new, site: track}
      - id: 440a800165
        tags: {build: old}
      - id: 140dfd6e1c
        tags: {build: new, site: track}
      removed:
      - id: 690b2df39d
        reason: a trial run
        decided: '2026-12-25T09:45:03.622718+00:00'
        tags: {build: new}
      driving.where: []
      driving.undecided: []
    events STORE --driving automated:
      collisions: 6
      collision_counts.confirmed: 5
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: a359a3171c
      events.0.status: confirmed
      events.0.object_id: hit
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 300.0
      events.0.ego_y: 0.054
      events.0.ego_to_blame: true
      events.0.time: 15.05
      events.0.since_start: 15.05
      events.0.found.status: confirmed
      events.1.id: 7d34beda7a
      events.1.status: suspected
      events.1.object_id: removed
      events.1.impact_speed: 8.0
      events.1.ego_speed: 20.0
      events.1.ego_x: 920.0
      events.1.ego_y: 0.238
      events.1.ego_to_blame: true
      events.1.time: 46.0
      events.1.since_start: 46.0
      events.1.found.status: suspected
      events.2.id: 186ed0a16a
      events.2.status: confirmed
      events.2.object_id: sudden
      events.2.impact_speed: 10.0
      events.2.ego_speed: 20.0
      events.2.ego_x: 1100.0
      events.2.ego_y: 0.121
      events.2.ego_to_blame: true
      events.2.time: 55.0
      events.2.since_start: 55.0
      events.2.found.status: suspected
      ruled_out.0.id: b98a32d8c3
      ruled_out.0.status: ruled out
      ruled_out.0.object_id: foam
      ruled_out.0.impact_speed: 12.0
      ruled_out.0.ego_speed: 20.0
      ruled_out.0.ego_x: 700.0
      ruled_out.0.ego_y: -0.479
      ruled_out.0.ego_to_blame: true
      ruled_out.0.time: 35.05
      ruled_out.0.since_start: 35.05
      ruled_out.0.found.status: confirmed
      ruled_out.1.id: 875379dafd
      ruled_out.1.status: ruled out
      ruled_out.1.object_id: vanished
      ruled_out.1.impact_speed: 12.0
      ruled_out.1.ego_speed: 20.0
      ruled_out.1.ego_x: 1560.0
      ruled_out.1.ego_y: -0.291
      ruled_out.1.ego_to_blame: true
      ruled_out.1.time: 78.0
      ruled_out.1.since_start: 78.0
      ruled_out.1.found.status: suspected
      ruled_out.2.id: 9bc244bd34
      ruled_out.2.status: ruled out
      ruled_out.2.object_id: clutter
      ruled_out.2.impact_speed: 20.0
      ruled_out.2.ego_speed: 20.0
      ruled_out.2.ego_x: 1840.0
      ruled_out.2.ego_y: -0.034
      ruled_out.2.ego_to_blame: true
      ruled_out.2.time: 92.05
      ruled_out.2.since_start: 92.05
      ruled_out.2.found.status: ruled out
      other_driving.0.id: 3c6769de8a
      other_driving.0.status: confirmed
      other_driving.0.object_id: by_driver
      other_driving.0.impact_speed: 10.0
      other_driving.0.ego_speed: 20.0
      other_driving.0.ego_x: 4500.0
      other_driving.0.ego_y: 0.136
      other_driving.0.ego_to_blame: true
      other_driving.0.time: 225.05
      other_driving.0.since_start: 225.05
      other_driving.0.found.status: confirmed
      takeovers.count: 3
      takeovers.km: 5.578
      takeovers.confidence: 0.9
      takeovers.km_between.estimate: 1.85933333
      takeovers.km_between.lower: 0.719402514
      takeovers.km_between.upper: 6.82164406
      conflicts.count: 15
      conflicts.dismissed: 0
      conflicts.types.rear-end: 8
      conflicts.types.side: 6
      conflicts.types.crossing: 1
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      still_counting.0.id: '1864116634'
      still_counting.0.time: 379.1
      still_counting.0.since_start: 379.1
      still_counting.0.object_id: 3f80ad693e82019a0b00000000000000
      still_counting.1.id: 2c44902fde
      still_counting.1.time: 375.3
      still_counting.1.since_start: 375.3
      still_counting.1.object_id: 3f80ad693e82019a0b00000000000000
      still_counting.2.id: 1bf7c53403
      still_counting.2.time: 377.0
      still_counting.2.since_start: 377.0
      still_counting.2.object_id: 3f80ad693e82019a0b00000000000000
      driving.where: []
      driving.undecided: []
      events:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:45:08.614314+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:45:08.673377+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:45:08.844116+00:00',
        object_id: '', time: 310.0}
      - {id: 2f14e09a1e, kind: takeover, type: takeover, object_id: '', time: 101.0}
      - {id: 9848f2dc3b, kind: takeover, type: takeover, object_id: '', time: 203.0, margin: 0.7437304419704266}
      - {id: f824bbf892, kind: takeover, type: takeover, object_id: '', time: 290.0}
      - {id: 85fb5b275a, kind: mark, type: mark, note: odd swerve, object_id: '', time: 7.8}
      - {id: 250e9bb242, kind: mark, type: mark, note: 'cyclist, très près', object_id: '', time: 15.8}
      - {id: dc4b066e33, kind: conflict, type: crossing, object_id: crossing, time: 260.85}
      - {id: 8cc0005a93, kind: conflict, type: rear-end, object_id: nearer, time: 145.0}
      - {id: a8fa86342b, kind: conflict, type: rear-end, object_id: ghost, time: 165.0}
      - {id: 7d499e9b68, kind: conflict, type: rear-end, object_id: near, time: 125.0}
      - {id: c0bbe72c67, kind: conflict, type: rear-end, object_id: near_driver, time: 297.0}
      - {id: d940e09435, kind: conflict, type: rear-end, object_id: taken_over, time: 102.0}
      - {id: 6606a36ace, kind: conflict, type: side, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5}
      - {id: '1864116634', kind: conflict, type: rear-end, object_id: 3f80ad693e82019a0b00000000000000,
        time: 379.1}
      - {id: 82170346cc, kind: conflict, type: side, object_id: 7a01117a760d099c4200000000000000, time: 1298.1}
      - {id: e2d5fb0360, kind: conflict, type: rear-end, object_id: 93df3370010b55296f00000000000000,
        time: 2119.5}
      - {id: 9f61010200, kind: conflict, type: rear-end, object_id: 7e005bd37c0403341600000000000000,
        time: 354.0}
      - {id: 0fe2375adf, kind: conflict, type: side, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7}
      - {id: a5a480cd4f, kind: conflict, type: side, object_id: 4ed228ca914d62882600000000000000, time: 1026.8}
      - {id: 022b678946, kind: conflict, type: side, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1}
      - {id: 16133b54d7, kind: conflict, type: side, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3}
      ruled_out:
      - {id: b98a32d8c3, kind: ruled_out, status: ruled out, type: rear-end, reason: a foam target, decided: '2026-12-25T09:45:08.495384+00:00',
        object_id: foam, time: 35.05, impact_speed: 12.0}
      - {id: 875379dafd, kind: ruled_out, status: ruled out, type: rear-end, reason: it turned off, decided: '2026-12-25T09:45:08.732234+00:00',
        object_id: vanished, time: 78.0, impact_speed: 12.0}
      - {id: 9bc244bd34, kind: ruled_out, status: ruled out, type: rear-end, reason: 'it stood, and vanished
          as the ego drove through it without a jolt', object_id: clutter, time: 92.05, impact_speed: 20.0}
      - {id: fbf1c172a6, kind: ruled_out, status: ruled out, type: rear-end, reason: its track was never
          plausible, object_id: brief, time: 70.05, impact_speed: 12.0}
      other_driving:
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      dismissed: []
      still_counting:
      - {id: '1864116634', kind: conflict, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1}
      - {id: 2c44902fde, kind: demand, object_id: 3f80ad693e82019a0b00000000000000, time: 375.3}
      - {id: 1bf7c53403, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 377.0}
      - {id: 27b52492cf, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 375.9}
      - {id: b1ae08f845, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1}
      - {id: 95872aa7f5, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1}
      - {id: d58e861333, kind: peak, object_id: 713cf355547d99b46500000000000000, time: 1762.6}
      - {id: 925bf8ea86, kind: demand, object_id: foam, time: 35.2}
      - {id: ab8627ca12, kind: demand, object_id: foam, time: 35.4}
      - {id: c9049dee69, kind: demand, object_id: foam, time: 35.4}
      - {id: 9f61010200, kind: conflict, object_id: 7e005bd37c0403341600000000000000, time: 354.0}
      - {id: dad3cfa2db, kind: demand, object_id: 7e005bd37c0403341600000000000000, time: 353.0}
      - {id: 9932908ebb, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 353.5}
      - {id: 5f5d999cbc, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 354.0}
      - {id: 8f060784fd, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 354.0}
      - {id: a0f25b458c, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 354.1}
    events STORE --driving manual:
      collisions: 1
      collision_counts.confirmed: 1
      collision_counts.suspected: 0
      collision_counts.ruled_out: 0
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 6
      driving.left_out_km: 59.1878348
      driving.no_mode_km: 0.0
      driving.overlap_km: 0.0
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: 3c6769de8a
      events.0.status: confirmed
      events.0.object_id: by_driver
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 4500.0
      events.0.ego_y: 0.136
      events.0.ego_to_blame: true
      events.0.time: 225.05
      events.0.since_start: 225.05
      events.0.found.status: confirmed
      events.1.id: 85fb5b275a
      events.1.object_id: ''
      events.1.ego_speed: 13.0
      events.1.ego_x: 101.4
      events.1.ego_y: 0.0
      events.1.time: 7.8
      events.1.since_start: 7.8
      events.2.id: 250e9bb242
      events.2.object_id: ''
      events.2.ego_speed: 13.0
      events.2.ego_x: 205.4
      events.2.ego_y: 0.0
      events.2.time: 15.8
      events.2.since_start: 15.8
      other_driving.0.id: a359a3171c
      other_driving.0.status: confirmed
      other_driving.0.object_id: hit
      other_driving.0.impact_speed: 10.0
      other_driving.0.ego_speed: 20.0
      other_driving.0.ego_x: 300.0
      other_driving.0.ego_y: 0.054
      other_driving.0.ego_to_blame: true
      other_driving.0.time: 15.05
      other_driving.0.since_start: 15.05
      other_driving.0.found.status: confirmed
      other_driving.1.id: 7d34beda7a
      other_driving.1.status: suspected
      other_driving.1.object_id: removed
      other_driving.1.impact_speed: 8.0
      other_driving.1.ego_speed: 20.0
      other_driving.1.ego_x: 920.0
      other_driving.1.ego_y: 0.238
      other_driving.1.ego_to_blame: true
      other_driving.1.time: 46.0
      other_driving.1.since_start: 46.0
      other_driving.1.found.status: suspected
      other_driving.2.id: 186ed0a16a
      other_driving.2.status: confirmed
      other_driving.2.object_id: sudden
      other_driving.2.impact_speed: 10.0
      other_driving.2.ego_speed: 20.0
      other_driving.2.ego_x: 1100.0
      other_driving.2.ego_y: 0.121
      other_driving.2.ego_to_blame: true
      other_driving.2.time: 55.0
      other_driving.2.since_start: 55.0
      other_driving.2.found.status: suspected
      conflicts.count: 0
      conflicts.dismissed: 0
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      driving.where: []
      driving.undecided: []
      events:
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      - {id: 85fb5b275a, kind: mark, type: mark, note: odd swerve, object_id: '', time: 7.8}
      - {id: 250e9bb242, kind: mark, type: mark, note: 'cyclist, très près', object_id: '', time: 15.8}
      ruled_out: []
      other_driving:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:45:08.614314+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:45:08.673377+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:45:08.844116+00:00',
        object_id: '', time: 310.0}
      dismissed: []
      still_counting: []
    events STORE --driving all:
      collisions: 7
      collision_counts.confirmed: 6
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: a359a3171c
      events.0.status: confirmed
      events.0.object_id: hit
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 300.0
      events.0.ego_y: 0.054
      events.0.ego_to_blame: true
      events.0.time: 15.05
      events.0.since_start: 15.05
      events.0.found.status: confirmed
      events.1.id: 7d34beda7a
      events.1.status: suspected
      events.1.object_id: removed
      events.1.impact_speed: 8.0
      events.1.ego_speed: 20.0
      events.1.ego_x: 920.0
      events.1.ego_y: 0.238
      events.1.ego_to_blame: true
      events.1.time: 46.0
      events.1.since_start: 46.0
      events.1.found.status: suspected
      events.2.id: 186ed0a16a
      events.2.status: confirmed
      events.2.object_id: sudden
      events.2.impact_speed: 10.0
      events.2.ego_speed: 20.0
      events.2.ego_x: 1100.0
      events.2.ego_y: 0.121
      events.2.ego_to_blame: true
      events.2.time: 55.0
      events.2.since_start: 55.0
      events.2.found.status: suspected
      ruled_out.0.id: b98a32d8c3
      ruled_out.0.status: ruled out
      ruled_out.0.object_id: foam
      ruled_out.0.impact_speed: 12.0
      ruled_out.0.ego_speed: 20.0
      ruled_out.0.ego_x: 700.0
      ruled_out.0.ego_y: -0.479
      ruled_out.0.ego_to_blame: true
      ruled_out.0.time: 35.05
      ruled_out.0.since_start: 35.05
      ruled_out.0.found.status: confirmed
      ruled_out.1.id: 875379dafd
      ruled_out.1.status: ruled out
      ruled_out.1.object_id: vanished
      ruled_out.1.impact_speed: 12.0
      ruled_out.1.ego_speed: 20.0
      ruled_out.1.ego_x: 1560.0
      ruled_out.1.ego_y: -0.291
      ruled_out.1.ego_to_blame: true
      ruled_out.1.time: 78.0
      ruled_out.1.since_start: 78.0
      ruled_out.1.found.status: suspected
      ruled_out.2.id: 9bc244bd34
      ruled_out.2.status: ruled out
      ruled_out.2.object_id: clutter
      ruled_out.2.impact_speed: 20.0
      ruled_out.2.ego_speed: 20.0
      ruled_out.2.ego_x: 1840.0
      ruled_out.2.ego_y: -0.034
      ruled_out.2.ego_to_blame: true
      ruled_out.2.time: 92.05
      ruled_out.2.since_start: 92.05
      ruled_out.2.found.status: ruled out
      conflicts.count: 15
      conflicts.dismissed: 0
      conflicts.types.rear-end: 8
      conflicts.types.side: 6
      conflicts.types.crossing: 1
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      still_counting.0.id: '1864116634'
      still_counting.0.time: 379.1
      still_counting.0.since_start: 379.1
      still_counting.0.object_id: 3f80ad693e82019a0b00000000000000
      still_counting.1.id: 2c44902fde
      still_counting.1.time: 375.3
      still_counting.1.since_start: 375.3
      still_counting.1.object_id: 3f80ad693e82019a0b00000000000000
      still_counting.2.id: 1bf7c53403
      still_counting.2.time: 377.0
      still_counting.2.since_start: 377.0
      still_counting.2.object_id: 3f80ad693e82019a0b00000000000000
      driving.where: []
      driving.undecided: []
      events:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:45:08.614314+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:45:08.673377+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:45:08.844116+00:00',
        object_id: '', time: 310.0}
      - {id: 2f14e09a1e, kind: takeover, type: takeover, object_id: '', time: 101.0}
      - {id: 9848f2dc3b, kind: takeover, type: takeover, object_id: '', time: 203.0, margin: 0.7437304419704266}
      - {id: f824bbf892, kind: takeover, type: takeover, object_id: '', time: 290.0}
      - {id: 85fb5b275a, kind: mark, type: mark, note: odd swerve, object_id: '', time: 7.8}
      - {id: 250e9bb242, kind: mark, type: mark, note: 'cyclist, très près', object_id: '', time: 15.8}
      - {id: dc4b066e33, kind: conflict, type: crossing, object_id: crossing, time: 260.85}
      - {id: 8cc0005a93, kind: conflict, type: rear-end, object_id: nearer, time: 145.0}
      - {id: a8fa86342b, kind: conflict, type: rear-end, object_id: ghost, time: 165.0}
      - {id: 7d499e9b68, kind: conflict, type: rear-end, object_id: near, time: 125.0}
      - {id: c0bbe72c67, kind: conflict, type: rear-end, object_id: near_driver, time: 297.0}
      - {id: d940e09435, kind: conflict, type: rear-end, object_id: taken_over, time: 102.0}
      - {id: 6606a36ace, kind: conflict, type: side, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5}
      - {id: '1864116634', kind: conflict, type: rear-end, object_id: 3f80ad693e82019a0b00000000000000,
        time: 379.1}
      - {id: 82170346cc, kind: conflict, type: side, object_id: 7a01117a760d099c4200000000000000, time: 1298.1}
      - {id: e2d5fb0360, kind: conflict, type: rear-end, object_id: 93df3370010b55296f00000000000000,
        time: 2119.5}
      - {id: 9f61010200, kind: conflict, type: rear-end, object_id: 7e005bd37c0403341600000000000000,
        time: 354.0}
      - {id: 0fe2375adf, kind: conflict, type: side, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7}
      - {id: a5a480cd4f, kind: conflict, type: side, object_id: 4ed228ca914d62882600000000000000, time: 1026.8}
      - {id: 022b678946, kind: conflict, type: side, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1}
      - {id: 16133b54d7, kind: conflict, type: side, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3}
      ruled_out:
      - {id: b98a32d8c3, kind: ruled_out, status: ruled out, type: rear-end, reason: a foam target, decided: '2026-12-25T09:45:08.495384+00:00',
        object_id: foam, time: 35.05, impact_speed: 12.0}
      - {id: 875379dafd, kind: ruled_out, status: ruled out, type: rear-end, reason: it turned off, decided: '2026-12-25T09:45:08.732234+00:00',
        object_id: vanished, time: 78.0, impact_speed: 12.0}
      - {id: 9bc244bd34, kind: ruled_out, status: ruled out, type: rear-end, reason: 'it stood, and vanished
          as the ego drove through it without a jolt', object_id: clutter, time: 92.05, impact_speed: 20.0}
      - {id: fbf1c172a6, kind: ruled_out, status: ruled out, type: rear-end, reason: its track was never
          plausible, object_id: brief, time: 70.05, impact_speed: 12.0}
      other_driving: []
      dismissed: []
      still_counting:
      - {id: '1864116634', kind: conflict, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1}
      - {id: 2c44902fde, kind: demand, object_id: 3f80ad693e82019a0b00000000000000, time: 375.3}
      - {id: 1bf7c53403, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 377.0}
      - {id: 27b52492cf, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 375.9}
      - {id: b1ae08f845, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1}
      - {id: 95872aa7f5, kind: peak, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1}
      - {id: d58e861333, kind: peak, object_id: 713cf355547d99b46500000000000000, time: 1762.6}
      - {id: 925bf8ea86, kind: demand, object_id: foam, time: 35.2}
      - {id: ab8627ca12, kind: demand, object_id: foam, time: 35.4}
      - {id: c9049dee69, kind: demand, object_id: foam, time: 35.4}
      - {id: 9f61010200, kind: conflict, object_id: 7e005bd37c0403341600000000000000, time: 354.0}
      - {id: dad3cfa2db, kind: demand, object_id: 7e005bd37c0403341600000000000000, time: 353.0}
      - {id: 9932908ebb, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 353.5}
      - {id: 5f5d999cbc, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 354.0}
      - {id: 8f060784fd, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 354.0}
      - {id: a0f25b458c, kind: peak, object_id: 7e005bd37c0403341600000000000000, time: 354.1}
    events STORE --where build=new --speed 60-120:
      collisions: 6
      collision_counts.confirmed: 5
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 0.0
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: a359a3171c
      events.0.status: confirmed
      events.0.object_id: hit
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 300.0
      events.0.ego_y: 0.054
      events.0.ego_to_blame: true
      events.0.time: 15.05
      events.0.since_start: 15.05
      events.0.found.status: confirmed
      events.1.id: 7d34beda7a
      events.1.status: suspected
      events.1.object_id: removed
      events.1.impact_speed: 8.0
      events.1.ego_speed: 20.0
      events.1.ego_x: 920.0
      events.1.ego_y: 0.238
      events.1.ego_to_blame: true
      events.1.time: 46.0
      events.1.since_start: 46.0
      events.1.found.status: suspected
      events.2.id: 186ed0a16a
      events.2.status: confirmed
      events.2.object_id: sudden
      events.2.impact_speed: 10.0
      events.2.ego_speed: 20.0
      events.2.ego_x: 1100.0
      events.2.ego_y: 0.121
      events.2.ego_to_blame: true
      events.2.time: 55.0
      events.2.since_start: 55.0
      events.2.found.status: suspected
      ruled_out.0.id: b98a32d8c3
      ruled_out.0.status: ruled out
      ruled_out.0.object_id: foam
      ruled_out.0.impact_speed: 12.0
      ruled_out.0.ego_speed: 20.0
      ruled_out.0.ego_x: 700.0
      ruled_out.0.ego_y: -0.479
      ruled_out.0.ego_to_blame: true
      ruled_out.0.time: 35.05
      ruled_out.0.since_start: 35.05
      ruled_out.0.found.status: confirmed
      ruled_out.1.id: 875379dafd
      ruled_out.1.status: ruled out
      ruled_out.1.object_id: vanished
      ruled_out.1.impact_speed: 12.0
      ruled_out.1.ego_speed: 20.0
      ruled_out.1.ego_x: 1560.0
      ruled_out.1.ego_y: -0.291
      ruled_out.1.ego_to_blame: true
      ruled_out.1.time: 78.0
      ruled_out.1.since_start: 78.0
      ruled_out.1.found.status: suspected
      ruled_out.2.id: 9bc244bd34
      ruled_out.2.status: ruled out
      ruled_out.2.object_id: clutter
      ruled_out.2.impact_speed: 20.0
      ruled_out.2.ego_speed: 20.0
      ruled_out.2.ego_x: 1840.0
      ruled_out.2.ego_y: -0.034
      ruled_out.2.ego_to_blame: true
      ruled_out.2.time: 92.05
      ruled_out.2.since_start: 92.05
      ruled_out.2.found.status: ruled out
      other_driving.0.id: 3c6769de8a
      other_driving.0.status: confirmed
      other_driving.0.object_id: by_driver
      other_driving.0.impact_speed: 10.0
      other_driving.0.ego_speed: 20.0
      other_driving.0.ego_x: 4500.0
      other_driving.0.ego_y: 0.136
      other_driving.0.ego_to_blame: true
      other_driving.0.time: 225.05
      other_driving.0.since_start: 225.05
      other_driving.0.found.status: confirmed
      takeovers.count: 3
      takeovers.km: 5.578
      takeovers.confidence: 0.9
      takeovers.km_between.estimate: 1.85933333
      takeovers.km_between.lower: 0.719402514
      takeovers.km_between.upper: 6.82164406
      conflicts.count: 6
      conflicts.dismissed: 0
      conflicts.types.rear-end: 5
      conflicts.types.crossing: 1
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      still_counting.0.id: 925bf8ea86
      still_counting.0.time: 35.2
      still_counting.0.since_start: 35.2
      still_counting.0.object_id: foam
      still_counting.1.id: ab8627ca12
      still_counting.1.time: 35.4
      still_counting.1.since_start: 35.4
      still_counting.1.object_id: foam
      still_counting.2.id: c9049dee69
      still_counting.2.time: 35.4
      still_counting.2.since_start: 35.4
      still_counting.2.object_id: foam
      driving.undecided: []
      events:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:45:08.614314+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:45:08.673377+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:45:08.844116+00:00',
        object_id: '', time: 310.0}
      - {id: 2f14e09a1e, kind: takeover, type: takeover, object_id: '', time: 101.0}
      - {id: 9848f2dc3b, kind: takeover, type: takeover, object_id: '', time: 203.0, margin: 0.7437304419704266}
      - {id: f824bbf892, kind: takeover, type: takeover, object_id: '', time: 290.0}
      - {id: dc4b066e33, kind: conflict, type: crossing, object_id: crossing, time: 260.85}
      - {id: 8cc0005a93, kind: conflict, type: rear-end, object_id: nearer, time: 145.0}
      - {id: a8fa86342b, kind: conflict, type: rear-end, object_id: ghost, time: 165.0}
      - {id: 7d499e9b68, kind: conflict, type: rear-end, object_id: near, time: 125.0}
      - {id: c0bbe72c67, kind: conflict, type: rear-end, object_id: near_driver, time: 297.0}
      - {id: d940e09435, kind: conflict, type: rear-end, object_id: taken_over, time: 102.0}
      ruled_out:
      - {id: b98a32d8c3, kind: ruled_out, status: ruled out, type: rear-end, reason: a foam target, decided: '2026-12-25T09:45:08.495384+00:00',
        object_id: foam, time: 35.05, impact_speed: 12.0}
      - {id: 875379dafd, kind: ruled_out, status: ruled out, type: rear-end, reason: it turned off, decided: '2026-12-25T09:45:08.732234+00:00',
        object_id: vanished, time: 78.0, impact_speed: 12.0}
      - {id: 9bc244bd34, kind: ruled_out, status: ruled out, type: rear-end, reason: 'it stood, and vanished
          as the ego drove through it without a jolt', object_id: clutter, time: 92.05, impact_speed: 20.0}
      - {id: fbf1c172a6, kind: ruled_out, status: ruled out, type: rear-end, reason: its track was never
          plausible, object_id: brief, time: 70.05, impact_speed: 12.0}
      other_driving:
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      dismissed: []
      still_counting:
      - {id: 925bf8ea86, kind: demand, object_id: foam, time: 35.2}
      - {id: ab8627ca12, kind: demand, object_id: foam, time: 35.4}
      - {id: c9049dee69, kind: demand, object_id: foam, time: 35.4}
    peaks STORE --measure btn --driving all --top 1000:
      peaks.0.id: b4970aaabb
      peaks.0.value: 10.0
      peaks.0.status: counted
      peaks.0.time: 15.0
      peaks.0.since_start: 15.0
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 4.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: 0885ae052e
      peaks.1.value: 10.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 832233689a
      peaks.2.value: 10.0
      peaks.2.status: counted
      peaks.2.time: 225.0
      peaks.2.since_start: 225.0
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 4.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 4f80b2a820
      left_out.0.value: 10.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: 28abb45667
      left_out.1.value: 1.34688641
      left_out.1.status: set aside
      left_out.1.time: 96.7
      left_out.1.since_start: 96.7
      left_out.1.ego_speed: 14.6086339
      left_out.1.object_id: 28897ced7be3574028897ced7be35740
      left_out.1.distance: 12.709082
      left_out.2.id: 076d7b98a7
      left_out.2.value: 1.01698198
      left_out.2.status: set aside
      left_out.2.time: 644.0
      left_out.2.since_start: 644.0
      left_out.2.ego_speed: 12.8320421
      left_out.2.object_id: 326ad8bff6198440326ad8bff6198440
      left_out.2.distance: 12.8814134
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: b4970aaabb, status: counted, object_id: hit, time: 15.0, value: 10.0}
      - {id: 0885ae052e, status: counted, object_id: after_takeover, time: 204.1, value: 10.0}
      - {id: 832233689a, status: counted, object_id: by_driver, time: 225.0, value: 10.0}
      - {id: '2991271883', status: counted, object_id: ghost, time: 165.0, value: 0.763748338412241}
      - {id: 5213a9dbab, status: counted, object_id: near_driver, time: 297.0, value: 0.5091773992814682}
      - {id: 4347c5092c, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 195.8, value: 0.36443708321316726}
      - {id: '8459946039', status: counted, object_id: 93df3370010b55296f00000000000000, time: 2118.6,
        value: 0.33076211939728234}
      - {id: '6087062384', status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1197.4,
        value: 0.3278105743253709}
      - {id: f99bad05aa, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 985.8, value: 0.28939290311712623}
      - {id: 1bf7c53403, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 377.0, value: 0.28881837399331833}
      - {id: 1a1b3163fb, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 830.8, value: 0.28241542797321467}
      - {id: eac5ec6ce4, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 476.4, value: 0.24733958625721447}
      - {id: 4d781ca7a1, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 924.2, value: 0.22486471384332837}
      - {id: 359555f470, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.4, value: 0.20876157569998008}
      - {id: 34a3075363, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.7, value: 0.18970237968499998}
      - {id: 39a4460bba, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1653.0, value: 0.18785260630257225}
      - {id: af872a36a6, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1021.1, value: 0.1849211576654484}
      - {id: 9932908ebb, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 353.5, value: 0.17102043064778089}
      - {id: 2d75f63e3a, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 98.8, value: 0.1696552684451983}
      - {id: e4b21861b8, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1572.3, value: 0.16644482800974922}
      - {id: 5fc5ae3460, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1279.0, value: 0.14565427002213882}
      - {id: aa9cbcb143, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1338.3, value: 0.13856651993513958}
      - {id: fa4c1670bc, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1865.3, value: 0.1307371152410738}
      - {id: ab1e6db67a, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 327.6, value: 0.12220741088525078}
      - {id: 7d699748ec, status: counted, object_id: '00000000000000000000000000000000', time: 1.0, value: 0.11550027952278549}
      - {id: 584753282e, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 418.0, value: 0.1011488409115708}
      - {id: a787e6ccb0, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 461.5, value: 0.09572488984162987}
      - {id: 1e9caf59c8, status: counted, object_id: 1f6b8032bc383d946b00000000000000, time: 1480.5, value: 0.09540307337213885}
      - {id: f73796e8c7, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 148.5, value: 0.09510351866034873}
      - {id: 4ebced3cec, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 98.0, value: 0.09108126982733099}
      - {id: 2ff3dc394d, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1241.0, value: 0.08484137272444486}
      - {id: 363a99602c, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1683.6, value: 0.08246588055833655}
      - {id: 06c9c2e919, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 689.2, value: 0.07469122581629747}
      - {id: 8273ad166f, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 588.6, value: 0.06406823895521634}
      - {id: 5210dd862a, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 553.2, value: 0.06109435992633722}
      - {id: fca1b9a136, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 603.5, value: 0.06001579211541882}
      - {id: b08c6a4beb, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 231.5, value: 0.048667775116009664}
      - {id: 50ec62e54e, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 40.4, value: 0.03932988585586749}
      - {id: ec8e57f31f, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1104.8, value: 0.03815730764609997}
      - {id: c2a34aac30, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1814.8, value: 0.037932628405402374}
      - {id: dd37f052be, status: counted, object_id: 378219b731940d6a6300000000000000, time: 1716.5, value: 0.022199786163717813}
      - {id: e82b96c2fd, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 885.1, value: 0.020860617470576635}
      - {id: 9427d5963a, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 242.8, value: 0.011753817533302336}
      - {id: ad3fcff591, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1942.4, value: 0.011497303721093421}
      - {id: e96f29defb, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1385.6, value: 0.010860578079183166}
      - {id: 35045722d9, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 504.3, value: 0.010106684707357573}
      - {id: 16fc6d207a, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 306.6, value: 0.009302224509252681}
      - {id: 4523b3ff3a, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 570.9, value: 0.007909185101563227}
      - {id: 8054ce903c, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 778.5, value: 0.006112611380253346}
      left_out:
      - {id: 4f80b2a820, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 10.0}
      - {id: 28abb45667, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 1.3468864122207647}
      - {id: 076d7b98a7, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 1.0169819791053765}
      - {id: b9af0b2a9a, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.6323880760556084}
      - {id: 13e0771981, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.5657576736802894}
      - {id: b5de77c80b, status: excluded, reason: change of lead, object_id: 713cf355547d99b46500000000000000,
        time: 1762.7, value: 0.14711821343861808}
      - {id: ffbe57dd6a, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 0.13140098849123574}
      - {id: 6cedc323f8, status: set aside, reason: new_track, object_id: 62ea77f500b238c64a00000000000000,
        time: 1284.4, value: 0.12328650973486059}
      - {id: cb5af7b072, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 0.10950033631659341}
      - {id: 67e3941ed1, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 0.09092253905885664}
      - {id: 9f9f4dd34f, status: set aside, reason: new_track, object_id: 0a8ca7953732eb9e1200000000000000,
        time: 461.0, value: 0.0849201438395422}
      - {id: 31419dde6b, status: set aside, reason: new_track, object_id: 93df3370010b55296f00000000000000,
        time: 2094.1, value: 0.07543099997210997}
      - {id: 20980019be, status: outdone, reason: real, object_id: 378219b731940d6a6300000000000000, time: 1637.0,
        value: 0.06700862470961605}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure ttc --driving all --top 1000:
      peaks.0.id: 82747c19f6
      peaks.0.value: 0.0
      peaks.0.status: counted
      peaks.0.time: 15.1
      peaks.0.since_start: 15.1
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 3.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: ea1806a089
      peaks.1.value: 0.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 142e1af36f
      peaks.2.value: 0.0
      peaks.2.status: counted
      peaks.2.time: 225.1
      peaks.2.since_start: 225.1
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 3.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 643bf421ae
      left_out.0.value: 0.0
      left_out.0.status: set aside
      left_out.0.time: 70.1
      left_out.0.since_start: 70.1
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 3.4
      left_out.1.id: feb7709ba1
      left_out.1.value: 0.0
      left_out.1.status: set aside
      left_out.1.time: 92.1
      left_out.1.since_start: 92.1
      left_out.1.ego_speed: 20.0
      left_out.1.object_id: clutter
      left_out.1.distance: 3.0
      left_out.2.id: a71e1a2678
      left_out.2.value: 0.551994172
      left_out.2.status: set aside
      left_out.2.time: 96.7
      left_out.2.since_start: 96.7
      left_out.2.ego_speed: 14.6086339
      left_out.2.object_id: 28897ced7be3574028897ced7be35740
      left_out.2.distance: 12.709082
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: 82747c19f6, status: counted, object_id: hit, time: 15.1, value: 0.0}
      - {id: ea1806a089, status: counted, object_id: after_takeover, time: 204.1, value: 0.0}
      - {id: 142e1af36f, status: counted, object_id: by_driver, time: 225.1, value: 0.0}
      - {id: 9463750aac, status: counted, object_id: nearer, time: 145.0, value: 0.699985892445353}
      - {id: cf9d385e80, status: counted, object_id: near_driver, time: 297.0, value: 0.9999757042555522}
      - {id: c9a924102e, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2118.0, value: 2.7668131254040653}
      - {id: e570e425e5, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 194.9, value: 3.2015862119249574}
      - {id: 28642f8158, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 476.4, value: 3.218678006781139}
      - {id: 27b52492cf, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 375.9, value: 3.2190442031483113}
      - {id: e04188348b, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.4, value: 3.2955834250309155}
      - {id: 497a833fc1, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.5, value: 3.6781924552227947}
      - {id: 018c3a3e66, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1197.4, value: 3.720063207020129}
      - {id: 85518f49b4, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1021.1, value: 4.278360592332457}
      - {id: 30571b6622, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 829.1, value: 4.483514890601794}
      - {id: 2b877eb66d, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 98.8, value: 4.49829898381797}
      - {id: ec281d6504, status: counted, object_id: '00000000000000000000000000000000', time: 1.0, value: 5.139343410422397}
      - {id: e96fe1e56a, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1278.9, value: 5.159141903529796}
      - {id: 60b9446016, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 327.9, value: 5.289868600254934}
      - {id: d58e861333, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1762.6, value: 5.3695686366067985}
      - {id: 502d97dfce, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 922.2, value: 5.527413294389346}
      - {id: f9beb88f47, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 541.4, value: 6.1301814993581525}
      - {id: 1f4b2bc914, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1653.0, value: 6.230322237031636}
      - {id: 709a248d81, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1571.2, value: 6.238323283745226}
      - {id: d1fa3fa719, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1865.3, value: 6.294927797042129}
      - {id: 9fe97e72a3, status: counted, object_id: 3abad99e22e98b4a0200000000000000, time: 62.3, value: 6.7032634297989695}
      - {id: ac01f155f6, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 503.5, value: 7.031596354340018}
      - {id: a5bd980d5a, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 616.9, value: 7.192252498067646}
      - {id: 9482764df4, status: counted, object_id: d19857682aebda0b4500000000000000, time: 1232.4, value: 7.467197236433804}
      - {id: 7c81c01c1a, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1683.6, value: 7.499850639459112}
      - {id: 0ffee7da1d, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 276.9, value: 7.880810762347626}
      - {id: de32a7abe2, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1090.2, value: 8.018811198404817}
      - {id: ed4bb2f9ef, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 720.5, value: 8.169420724377268}
      - {id: a5e061751a, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 148.5, value: 8.21972891998382}
      - {id: eac22f7dd0, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 542.7, value: 8.879398542544237}
      - {id: d37d6b069b, status: counted, object_id: 3abad99e22e98b4a0200000000000000, time: 5.7, value: 9.320796304435548}
      - {id: 21dc752a8e, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1464.2, value: 9.334099383017518}
      - {id: d3b6fdb5b8, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 614.1, value: 9.595303236136262}
      - {id: 45db7bc1e0, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 231.5, value: 9.931000874424457}
      - {id: 252a0efc46, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 262.0, value: 9.970445442689558}
      - {id: 6ec8da1807, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 418.1, value: 9.992999599272013}
      - {id: c90eef5ff8, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1338.3, value: 10.463248290014276}
      - {id: e680ceceb2, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 696.1, value: 11.449252385992999}
      - {id: 730a3ebf02, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 12.6, value: 12.288521962497196}
      - {id: 697a45b407, status: counted, object_id: 378219b731940d6a6300000000000000, time: 1716.5, value: 15.419857919500716}
      - {id: bf85369df6, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1814.7, value: 18.77632740804486}
      - {id: bd8dd825f0, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1373.1, value: 28.40299033578774}
      - {id: 188c6843e4, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 663.9, value: 47.32548148687935}
      - {id: e834909f86, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2020.2, value: 59.24253531739947}
      - {id: b454a0b2d0, status: counted, object_id: da5d758c4c7b4af32200000000000000, time: 758.7, value: 127.07989186178888}
      left_out:
      - {id: 643bf421ae, status: set aside, reason: new_track, object_id: brief, time: 70.1, value: 0.0}
      - {id: feb7709ba1, status: set aside, reason: contact_ruled_out, object_id: clutter, time: 92.1,
        value: 0.0}
      - {id: a71e1a2678, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 0.5519941720071713}
      - {id: 7f6aec3529, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 0.6425409094956059}
      - {id: 4d6f88f713, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.794252430460846}
      - {id: fc41fe10d3, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.8999702300696172}
      - {id: 7a4b53a562, status: excluded, reason: clutter, object_id: 7e005bd37c0403341600000000000000,
        time: 353.1, value: 3.48924453639096}
      - {id: 90fdfa7e5f, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 4.649899728455356}
      - {id: 7b8d45c5e0, status: set aside, reason: new_track, object_id: nearer, time: 140.4, value: 5.299819757810342}
      - {id: a660f23cdf, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 5.599986379555887}
      - {id: 4841a5f7c9, status: set aside, reason: new_track, object_id: 0a8ca7953732eb9e1200000000000000,
        time: 461.0, value: 10.01287929827292}
      - {id: e3e45f8734, status: set aside, reason: new_track, object_id: 93df3370010b55296f00000000000000,
        time: 2094.1, value: 10.257628689225294}
      - {id: d3795bab40, status: set aside, reason: new_track, object_id: 62ea77f500b238c64a00000000000000,
        time: 1284.4, value: 10.535024057695576}
      - {id: 39080e40ab, status: set aside, reason: new_track, object_id: 378219b731940d6a6300000000000000,
        time: 1637.0, value: 15.025642120687962}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure risk --driving all --top 1000:
      peaks.0.id: a540461dd1
      peaks.0.value: 1.0
      peaks.0.status: counted
      peaks.0.time: 14.0
      peaks.0.since_start: 14.0
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 14.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: 5e08f2e541
      peaks.1.value: 1.0
      peaks.1.status: counted
      peaks.1.time: 124.9
      peaks.1.since_start: 124.9
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: near
      peaks.1.distance: 14.0
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 0d2bf718a7
      peaks.2.value: 1.0
      peaks.2.status: counted
      peaks.2.time: 203.1
      peaks.2.since_start: 203.1
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: after_takeover
      peaks.2.distance: 11.6
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: a8c20acce4
      left_out.0.value: 1.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: 651f18469b
      left_out.1.value: 1.0
      left_out.1.status: set aside
      left_out.1.time: 180.0
      left_out.1.since_start: 180.0
      left_out.1.ego_speed: 20.0
      left_out.1.object_id: flicker
      left_out.1.distance: 14.0
      left_out.2.id: 4f36552e66
      left_out.2.value: 1.0
      left_out.2.status: set aside
      left_out.2.time: 95.6
      left_out.2.since_start: 95.6
      left_out.2.ego_speed: 14.5819389
      left_out.2.object_id: 28897ced7be3574028897ced7be35740
      left_out.2.distance: 14.3081448
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: a540461dd1, status: counted, object_id: hit, time: 14.0, value: 1.0}
      - {id: 5e08f2e541, status: counted, object_id: near, time: 124.9, value: 1.0}
      - {id: 0d2bf718a7, status: counted, object_id: after_takeover, time: 203.1, value: 1.0}
      - {id: 62ad61e883, status: counted, object_id: by_driver, time: 224.0, value: 1.0}
      - {id: dad799a1f7, status: counted, object_id: near_driver, time: 297.0, value: 1.0}
      - {id: ae17a4e5f5, status: counted, object_id: 1f6b8032bc383d946b00000000000000, time: 1543.2, value: 0.08484340825}
      - {id: 02d0dd3280, status: counted, object_id: 2c2fe8afe4bfa6131c00000000000000, time: 600.4, value: 0.084791146474}
      - {id: 0e03aebdfd, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.8, value: 0.07602254178}
      - {id: 32643a62a3, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 719.3, value: 0.070234797501}
      - {id: 0bc23b34b0, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 651.5, value: 0.054133479993}
      - {id: 61cc28216b, status: counted, object_id: fc00b6a6f90806682c00000000000000, time: 968.1, value: 0.044561604589}
      - {id: 2c1794f9d1, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 886.7, value: 0.04432548972}
      - {id: c5d673ac81, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1096.4, value: 0.04289085488}
      - {id: 02ac4a27f1, status: counted, object_id: c246dc07d71f7a1d2a00000000000000, time: 664.8, value: 0.042517788171}
      - {id: 0a21cdd85a, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1209.6, value: 0.040204485565}
      - {id: 8c0ff1f969, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 730.3, value: 0.040137844241}
      - {id: 56f5bd3e9c, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1360.6, value: 0.040050932789}
      - {id: 2669f22e76, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1284.3, value: 0.0384135694}
      - {id: 21fed1e818, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1030.5, value: 0.038054974171}
      - {id: 9d71756cb6, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1886.3, value: 0.031274571756}
      - {id: 25005bcbb4, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 5.9, value: 0.031065875327}
      - {id: 7178dbf2cb, status: counted, object_id: edae3a46a63da5791100000000000000, time: 397.5, value: 0.029838251195}
      - {id: 88f7e1a9c3, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 443.3, value: 0.027836694354}
      - {id: aeeed4afc2, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 96.6, value: 0.026966889705}
      - {id: fcfbfb4318, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 489.4, value: 0.02582708199}
      - {id: e74e7b8044, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1786.6, value: 0.02470570307}
      - {id: c55e224bd1, status: counted, object_id: c8d33944085b6b246800000000000000, time: 1924.2, value: 0.024271110097}
      - {id: ca07fe5724, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 549.3, value: 0.02338961947}
      - {id: 6e80827853, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1660.4, value: 0.022672702927}
      - {id: cdc926e030, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2133.1, value: 0.021376563165}
      - {id: b86b6a54ef, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 454.4, value: 0.019981180844}
      - {id: 2ecfd15877, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 88.8, value: 0.019920673542}
      - {id: 71f6fef5d0, status: counted, object_id: a7f7829b706f2b679300000000000000, time: 2097.6, value: 0.019890041757}
      - {id: df27c5a353, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 287.9, value: 0.017198660148}
      - {id: 00778dd28f, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 10.4, value: 0.012463639668}
      - {id: 51a0958908, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1625.1, value: 0.009118165637}
      - {id: 2bc89b0512, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 277.7, value: 0.006574954772}
      - {id: 163fabb2bf, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2011.0, value: 0.005585327434}
      - {id: 4461cb7f64, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 331.7, value: 0.002824653322}
      - {id: 4ee1b68d12, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 476.4, value: 0.001252591391}
      - {id: e3d38ebb6d, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1506.4, value: 0.000743171144}
      left_out:
      - {id: a8c20acce4, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 1.0}
      - {id: 651f18469b, status: set aside, reason: new_track, object_id: flicker, time: 180.0, value: 1.0}
      - {id: 4f36552e66, status: set aside, reason: new_track, object_id: 28897ced7be3574028897ced7be35740,
        time: 95.6, value: 1.0}
      - {id: 035414abfb, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.4, value: 1.0}
      - {id: 5484dba9e1, status: set aside, reason: new_track, object_id: 9a778954563d83409a778954563d8340,
        time: 615.7, value: 1.0}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure ttc_2d --driving all --top 1000:
      peaks.0.id: 73e23d8fec
      peaks.0.value: 0.0
      peaks.0.status: counted
      peaks.0.time: 15.1
      peaks.0.since_start: 15.1
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 3.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: b4b95dca6f
      peaks.1.value: 0.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 8fa05832b4
      peaks.2.value: 0.0
      peaks.2.status: counted
      peaks.2.time: 225.1
      peaks.2.since_start: 225.1
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 3.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 6b248ff217
      left_out.0.value: 0.0
      left_out.0.status: set aside
      left_out.0.time: 70.1
      left_out.0.since_start: 70.1
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 3.4
      left_out.1.id: 17216ff715
      left_out.1.value: 0.0
      left_out.1.status: set aside
      left_out.1.time: 92.1
      left_out.1.since_start: 92.1
      left_out.1.ego_speed: 20.0
      left_out.1.object_id: clutter
      left_out.1.distance: 3.0
      left_out.2.id: 00b90281ac
      left_out.2.value: 0.552692472
      left_out.2.status: set aside
      left_out.2.time: 96.7
      left_out.2.since_start: 96.7
      left_out.2.ego_speed: 14.6086339
      left_out.2.object_id: 28897ced7be3574028897ced7be35740
      left_out.2.distance: 12.709082
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: 73e23d8fec, status: counted, object_id: hit, time: 15.1, value: 0.0}
      - {id: b4b95dca6f, status: counted, object_id: after_takeover, time: 204.1, value: 0.0}
      - {id: 8fa05832b4, status: counted, object_id: by_driver, time: 225.1, value: 0.0}
      - {id: 41189aa3ae, status: counted, object_id: nearer, time: 145.0, value: 0.7}
      - {id: 3b55a1ebab, status: counted, object_id: near_driver, time: 297.0, value: 1.0}
      - {id: 458ae63f3b, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5, value: 1.564293353921412}
      - {id: b1ae08f845, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1, value: 2.0314433126570446}
      - {id: bd54bd1816, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1298.1, value: 2.0327351563867904}
      - {id: 82929a2130, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2119.5, value: 2.0330618439116748}
      - {id: 5f5d999cbc, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 354.0, value: 2.2142701917964533}
      - {id: 92e98a685b, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7, value: 2.7050246752242373}
      - {id: 456a8bb496, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1026.8, value: 2.784651475822194}
      - {id: b7b1b47e98, status: counted, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1, value: 2.9019382406817598}
      - {id: 40af290ec2, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3, value: 2.9810571890359023}
      - {id: 1b40007658, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 22.9, value: 3.3536744667776817}
      - {id: b8089f750e, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1354.0, value: 3.4317513766847068}
      - {id: e335fe3168, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 580.8, value: 4.045687241532426}
      - {id: f45f00c2b1, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 624.7, value: 4.3453833894179485}
      - {id: aa9b7329dc, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.7, value: 4.547030271338977}
      - {id: 28de5f3fb2, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 486.7, value: 4.602658906151624}
      - {id: c0a78481bf, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 834.1, value: 4.613807111588883}
      - {id: 4bd7596118, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1676.5, value: 4.653312313940521}
      - {id: 023599b8eb, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1868.2, value: 4.750963753136253}
      - {id: f72fee2ed1, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 282.0, value: 4.763197066755877}
      - {id: 8fda87b484, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.6, value: 4.845972035179046}
      - {id: 2b0dabd6e2, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 879.4, value: 5.249350173424851}
      - {id: 24044b271a, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2045.4, value: 5.582682158471328}
      - {id: b83084dac9, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 481.7, value: 5.6109120840690885}
      - {id: 1b16aa3342, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1623.6, value: 5.641422030255324}
      - {id: 6be1f0dec9, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1198.6, value: 6.396248216277371}
      - {id: 19dd730d26, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2003.3, value: 6.886898694657664}
      - {id: 588281bf9b, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1773.4, value: 7.900878590053522}
      - {id: cc4d2b9b83, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 432.0, value: 8.140416952065342}
      - {id: 66112cdb8d, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 80.5, value: 8.346094609472766}
      - {id: e36e6a54d8, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1104.9, value: 9.225611837111588}
      - {id: c88784ebf4, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1157.6, value: 9.961576362126424}
      - {id: 933aa08430, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 955.5, value: 10.678933094825712}
      - {id: f30f1420cd, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 3.7, value: 11.082402279951262}
      - {id: e21789c8a1, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 273.6, value: 11.230636962477073}
      - {id: 70ff04d1f5, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1561.0, value: 11.652827015989716}
      - {id: 0f0bd58c84, status: counted, object_id: '00000000000000000000000000000000', time: 2.2, value: 11.71835046548302}
      - {id: ac4f361bc1, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1247.3, value: 13.129367868327243}
      - {id: 4f041e4c38, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 233.2, value: 16.039581593250222}
      - {id: eee57011ce, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1508.2, value: 16.951601943000714}
      - {id: 6daeadbe54, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 700.2, value: 18.317104281199676}
      - {id: 7a94dde4dd, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 580.9, value: 19.181140047182318}
      - {id: e291e4fa65, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 153.9, value: 20.340039579756194}
      - {id: 4a7be94a35, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1466.2, value: 26.844933187448518}
      - {id: 328bb4c1f8, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1815.1, value: 29.440005964200036}
      - {id: a42ad4fe9d, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1967.0, value: 31.499288485889362}
      - {id: db88b1567e, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 663.1, value: 37.86599106634635}
      - {id: 2f7c0b22ca, status: counted, object_id: da5d758c4c7b4af32200000000000000, time: 792.2, value: 50.38036667660375}
      - {id: eb5d5324a4, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 671.2, value: 80.48105327225753}
      - {id: e5b3f3dc7f, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 521.2, value: 220.67984468207075}
      left_out:
      - {id: 6b248ff217, status: set aside, reason: new_track, object_id: brief, time: 70.1, value: 0.0}
      - {id: 17216ff715, status: set aside, reason: contact_ruled_out, object_id: clutter, time: 92.1,
        value: 0.0}
      - {id: 00b90281ac, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 0.5526924715666306}
      - {id: 752f799afc, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 0.6426423235975415}
      - {id: 8a467468ab, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.8021412365001158}
      - {id: f1ef85ae23, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.9}
      - {id: 95b8e2137e, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 4.649999999999996}
      - {id: c491afe1e7, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 4.6499999999999995}
      - {id: 50cb23642d, status: set aside, reason: new_track, object_id: nearer, time: 140.4, value: 5.3}
      - {id: 9a8ca47021, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 5.6}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure drac --driving all --top 1000:
      peaks.0.id: a18a337da2
      peaks.0.value: 100.0
      peaks.0.status: counted
      peaks.0.time: 15.0
      peaks.0.since_start: 15.0
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 4.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: 4cc483da91
      peaks.1.value: 100.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: afcd0e6c7b
      peaks.2.value: 100.0
      peaks.2.status: counted
      peaks.2.time: 225.0
      peaks.2.since_start: 225.0
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 4.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 15d22d5332
      left_out.0.value: 100.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: e468022bb1
      left_out.1.value: 13.2158792
      left_out.1.status: set aside
      left_out.1.time: 96.7
      left_out.1.since_start: 96.7
      left_out.1.ego_speed: 14.6086339
      left_out.1.object_id: 28897ced7be3574028897ced7be35740
      left_out.1.distance: 12.709082
      left_out.2.id: 287ad9ca75
      left_out.2.value: 9.98381345
      left_out.2.status: set aside
      left_out.2.time: 644.0
      left_out.2.since_start: 644.0
      left_out.2.ego_speed: 12.8320421
      left_out.2.object_id: 326ad8bff6198440326ad8bff6198440
      left_out.2.distance: 12.8814134
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: a18a337da2, status: counted, object_id: hit, time: 15.0, value: 100.0}
      - {id: 4cc483da91, status: counted, object_id: after_takeover, time: 204.1, value: 100.0}
      - {id: afcd0e6c7b, status: counted, object_id: by_driver, time: 225.0, value: 100.0}
      - {id: d0f8f233eb, status: counted, object_id: ghost, time: 165.0, value: 7.50000000000007}
      - {id: 8c94461af7, status: counted, object_id: near_driver, time: 297.0, value: 5.0}
      - {id: ef24745294, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5, value: 3.4032591085303183}
      - {id: e87a6cdb91, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1298.2, value: 1.9868600458732513}
      - {id: 24f64739dd, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2119.4, value: 1.8238727407627902}
      - {id: e0e172aad0, status: counted, object_id: 276914e5c82631c41300000000000000, time: 380.1, value: 1.3817225932845592}
      - {id: 8f060784fd, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 354.0, value: 1.072073690600709}
      - {id: d63434ebe8, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2045.4, value: 1.0060685878323872}
      - {id: 5c9b1882a1, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1026.7, value: 0.8404962338265372}
      - {id: faf15071eb, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3, value: 0.7409275241521053}
      - {id: 5b072ff7ef, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7, value: 0.6409872603873658}
      - {id: 4483cc2f87, status: counted, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1, value: 0.6336931905823159}
      - {id: 7416532de9, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.5, value: 0.48481710852419435}
      - {id: 2c0cd01081, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 834.1, value: 0.4235202857453952}
      - {id: f589e8e5ae, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 22.9, value: 0.3904422951778635}
      - {id: fddbfb1c18, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1198.6, value: 0.3678774714428217}
      - {id: e0a00e8114, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 486.7, value: 0.32974551412111747}
      - {id: fd428b3057, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.7, value: 0.3287636088131989}
      - {id: 970ba0f130, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 481.7, value: 0.32146950791157886}
      - {id: 7803e7282c, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 879.4, value: 0.3204416647678619}
      - {id: 3c4fb0296e, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1623.6, value: 0.31339004533208514}
      - {id: 1b7da5e8af, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 282.0, value: 0.2587696535098579}
      - {id: 152e6c2179, status: counted, object_id: 378219b731940d6a6300000000000000, time: 1660.0, value: 0.2474482686555547}
      - {id: 56622d9c31, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1104.9, value: 0.23769819848646775}
      - {id: 4be97326e9, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2003.6, value: 0.23711261533598496}
      - {id: 7d64add944, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 428.8, value: 0.2111718950280674}
      - {id: a360ac8c02, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1247.3, value: 0.18203665875203137}
      - {id: ef794ffc5f, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 624.7, value: 0.18129497271022096}
      - {id: d38367b61e, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1354.0, value: 0.1678068137280176}
      - {id: 9a29f1b492, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1868.8, value: 0.1565489910478403}
      - {id: d9eef36930, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1771.7, value: 0.15572403604953722}
      - {id: 1cf68e7109, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1561.0, value: 0.152592445180042}
      - {id: 5b163d2486, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1157.6, value: 0.13400993128652666}
      - {id: b3930be2cc, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 233.1, value: 0.12349838074120813}
      - {id: 7b2c9ac680, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 80.1, value: 0.1218303182644533}
      - {id: d362b4fc10, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1508.2, value: 0.10473886735518304}
      - {id: 3cea6b34e6, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 955.5, value: 0.09427188725873369}
      - {id: 036600262d, status: counted, object_id: '00000000000000000000000000000000', time: 2.0, value: 0.08465815425990647}
      - {id: 32d719a642, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 274.0, value: 0.06203803917273176}
      - {id: 6a38e71771, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 923.9, value: 0.05660255178398441}
      - {id: cea40785af, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 4.4, value: 0.054448090216490545}
      - {id: 19461a60c1, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 580.9, value: 0.04410681531658428}
      - {id: da4bf6fa2b, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 153.9, value: 0.038176967829078985}
      - {id: 027875fcfb, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1815.1, value: 0.025987443734934466}
      - {id: 5ce4ee23d1, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1466.2, value: 0.024379730607491004}
      - {id: 8ded28f5f8, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1395.9, value: 0.022166447633655856}
      - {id: 81906f4ed3, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1967.0, value: 0.01721884420949079}
      - {id: 097883c008, status: counted, object_id: da5d758c4c7b4af32200000000000000, time: 792.2, value: 0.013103250097746431}
      - {id: 1fc6e489ee, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 663.1, value: 0.010691648541055327}
      - {id: 6b86cc7805, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 702.8, value: 0.009792815206153818}
      - {id: 1b06be6bdd, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 307.0, value: 0.005637872003966354}
      - {id: 58383f3af5, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 671.2, value: 0.004222747022002384}
      - {id: 7af2898845, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 521.2, value: 0.0012102863487876607}
      left_out:
      - {id: 15d22d5332, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 100.0}
      - {id: e468022bb1, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 13.215879190214928}
      - {id: 287ad9ca75, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 9.983813450546254}
      - {id: 24788ced8f, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 6.207954231719971}
      - {id: f82d38a928, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 5.555555555555555}
      - {id: b0e930d52e, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 1.2903225806451624}
      - {id: a2d3820672, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 1.0752688172043012}
      - {id: 04124fe5f4, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 0.8928571428571429}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure stn --driving all --top 1000:
      peaks.0.id: 6c1793d902
      peaks.0.value: 10.0
      peaks.0.status: counted
      peaks.0.time: 14.9
      peaks.0.since_start: 14.9
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 5.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: f6130d6de6
      peaks.1.value: 10.0
      peaks.1.status: counted
      peaks.1.time: 203.9
      peaks.1.since_start: 203.9
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 5.2
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 8fcd89445c
      peaks.2.value: 10.0
      peaks.2.status: counted
      peaks.2.time: 224.9
      peaks.2.since_start: 224.9
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 5.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 6c67aa9c0c
      left_out.0.value: 10.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: 6dd40601e7
      left_out.1.value: 1.69762392
      left_out.1.status: set aside
      left_out.1.time: 96.7
      left_out.1.since_start: 96.7
      left_out.1.ego_speed: 14.6086339
      left_out.1.object_id: 28897ced7be3574028897ced7be35740
      left_out.1.distance: 12.709082
      left_out.2.id: 432719cddf
      left_out.2.value: 1.25565386
      left_out.2.status: set aside
      left_out.2.time: 644.0
      left_out.2.since_start: 644.0
      left_out.2.ego_speed: 12.8320421
      left_out.2.object_id: 326ad8bff6198440326ad8bff6198440
      left_out.2.distance: 12.8814134
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: 6c1793d902, status: counted, object_id: hit, time: 14.9, value: 10.0}
      - {id: f6130d6de6, status: counted, object_id: after_takeover, time: 203.9, value: 10.0}
      - {id: 8fcd89445c, status: counted, object_id: by_driver, time: 224.9, value: 10.0}
      - {id: dd158daf8f, status: counted, object_id: nearer, time: 145.0, value: 1.166180758017493}
      - {id: 9ae2369340, status: counted, object_id: near_driver, time: 297.0, value: 0.5714285714285714}
      - {id: 95872aa7f5, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1, value: 0.12158792229956221}
      - {id: 7ecb450a46, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2119.5, value: 0.11038538590181587}
      - {id: a0f25b458c, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 354.1, value: 0.08766757327594302}
      - {id: 55cd1d8736, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 199.1, value: 0.08571414510389964}
      - {id: fc11bf94aa, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1297.6, value: 0.04111447834768497}
      - {id: cab0a76b96, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1025.7, value: 0.0371439027789273}
      - {id: 5e6f30da59, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 620.1, value: 0.02899767697502938}
      - {id: d1a75021ba, status: counted, object_id: ae2e8ddc67bba3df0600000000000000, time: 101.7, value: 0.027975273149972675}
      - {id: 867de63103, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 726.3, value: 0.026573909339541752}
      - {id: ab716ed20b, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 21.3, value: 0.019148031315028506}
      - {id: b0b95d0bf6, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.7, value: 0.018860056059802965}
      - {id: 4268b6b663, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1352.4, value: 0.015703726304903312}
      - {id: ef32d58ede, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 578.7, value: 0.01406316365137583}
      - {id: c548d52ec4, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 622.2, value: 0.011181825058466375}
      - {id: e91510b523, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1198.5, value: 0.010851693478332989}
      - {id: d5968a45c1, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1622.5, value: 0.010392059343388434}
      - {id: 82d7148b32, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 479.9, value: 0.010325080789495096}
      - {id: 76fc9442a1, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 834.1, value: 0.01026994038638038}
      - {id: 3c8d4c462c, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 279.7, value: 0.010049466069441678}
      - {id: 88fea1d9ef, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2044.2, value: 0.008272064765101507}
      - {id: deed9efad7, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1867.3, value: 0.006697649468618528}
      - {id: b06e6be549, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1674.8, value: 0.006636044204474169}
      - {id: 4fc1be42f4, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 430.2, value: 0.006599404454891973}
      - {id: '3757339697', status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.8,
        value: 0.005420402054388175}
      - {id: a2c41b079a, status: counted, object_id: a7f7829b706f2b679300000000000000, time: 2086.2, value: 0.00525740819141303}
      - {id: 644cd26966, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1103.9, value: 0.00458737807525046}
      - {id: 356a741813, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 486.8, value: 0.004229937561389432}
      - {id: b8a2eddea7, status: counted, object_id: '00000000000000000000000000000000', time: 2.2, value: 0.004161299615648871}
      - {id: 165717ed60, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1560.5, value: 0.0033294099680867078}
      - {id: 843ddd2172, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1157.7, value: 0.0030778967649154596}
      - {id: f5d7cb0066, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 955.1, value: 0.0028656500405319016}
      - {id: 6809b04621, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2002.9, value: 0.0028549230681319125}
      - {id: 522b7cc5cf, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 878.7, value: 0.0025185735536665467}
      - {id: 430143a0ff, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1247.1, value: 0.002507493678145727}
      - {id: 13ee2d973c, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 77.0, value: 0.002489894352230271}
      - {id: 983ae75207, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 256.8, value: 0.0012388443210310674}
      - {id: fdb6c48102, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1774.3, value: 0.001115767307356646}
      - {id: ecdade7d8c, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 153.1, value: 0.0009695600203932012}
      - {id: 8bd5b81e35, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 3.3, value: 0.0009222576990724495}
      - {id: 642a4b71cf, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 558.1, value: 0.0005599698432664433}
      - {id: 63a7772b37, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 923.8, value: 0.0004658575288252228}
      - {id: 59d8a36b62, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1815.1, value: 0.00041515813985389734}
      - {id: 51771fa08d, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1466.3, value: 0.00034675716818537074}
      - {id: e21f372261, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 664.5, value: 0.00032496565967562156}
      - {id: 8dcde1333f, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1959.2, value: 0.000286159894874302}
      - {id: 6b3cb9868c, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 699.9, value: 0.00028234585987491274}
      - {id: 56d12a419a, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 308.3, value: 0.0001892608750833342}
      - {id: f6bd3fa9de, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 671.3, value: 3.3669807683517926e-05}
      - {id: b39b48d4ab, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 521.2, value: 8.040023162079257e-06}
      - {id: 419557267b, status: counted, object_id: 63b101671654b47d7f00000000000000, time: 1741.6, value: 2.651743036475691e-06}
      left_out:
      - {id: 6c67aa9c0c, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 10.0}
      - {id: 6dd40601e7, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 1.697623924786983}
      - {id: 432719cddf, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 1.2556538614596133}
      - {id: 7af347b5ef, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.8059477714528923}
      - {id: 625190fb27, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.7054673721340388}
      - {id: 4169ec5538, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 0.026427497811472883}
      - {id: 29c7b9a1a3, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 0.026427497811472835}
      - {id: 802e9632c1, status: set aside, reason: new_track, object_id: nearer, time: 140.4, value: 0.020342775771754057}
      - {id: 1aa233c4c7, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 0.018221574344023328}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure pet --driving all --top 1000:
      peaks.0.id: d9387167d3
      peaks.0.value: 0.475124175
      peaks.0.status: counted
      peaks.0.time: 260.85
      peaks.0.since_start: 260.85
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: crossing
      peaks.0.distance: 3.8009934
      peaks.0.without.verdict: no reliable fit
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: d9387167d3, status: counted, object_id: crossing, time: 260.85, value: 0.475124175}
      left_out: []
      driving.where: []
      driving.undecided: []
    rate STORE:
      collisions: 6
      collision_counts.confirmed: 5
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      km: 59.1878348
      searched_km: 59.1878348
      hours: 0.884027778
      simulated: true
      confidence: 0.9
      distance.estimate: 9.86463914
      distance.lower: 4.99796127
      distance.upper: 22.6511676
      methods.counting.estimate: 9.86463914
      methods.counting.lower: 4.99796127
      methods.counting.upper: 22.6511676
      methods.tail.roles.ego.count: 25
      methods.tail.roles.ego.least: -0.756269558
      methods.tail.roles.ego.scale: 3.13692364
      methods.tail.roles.follower.count: 7
      methods.tail.roles.follower.least: -0.655158769
      methods.tail.roles.follower.scale: 5.44571656
      methods.tail.roles.merging.count: 66
      methods.tail.roles.merging.least: 0.0
      methods.tail.roles.merging.scale: 0.497401418
      methods.tail.roles.crossing.count: 1
      methods.tail.roles.crossing.least: 0.550000258
      methods.tail.roles.crossing.scale: 3.44999974
      methods.replay.demands: 25
      methods.replay.cues: 29
      methods.replay.unseen_length: 19.2
      methods.replay.law.lapses: 10
      methods.replay.law.longest: 4.8
      methods.replay.law.longer.0.seconds: 0.5
      methods.replay.law.longer.0.seen: 6.0
      methods.replay.law.longer.0.fitted: 6.0
      methods.replay.law.longer.1.seconds: 1.0
      methods.replay.law.longer.1.seen: 6.0
      methods.replay.law.longer.1.fitted: 6.0
      methods.replay.law.longer.2.seconds: 2.0
      methods.replay.law.longer.2.seen: 6.0
      methods.replay.law.longer.2.fitted: 6.0
      methods.replay.follower.demands: 7
      methods.replay.follower.cues: 4
      methods.perception.lower: 129.303102
      methods.perception.most: 0.457744895
      methods.perception.beyond: 0.0
      methods.perception.compared_hours: 0.199972222
      methods.perception.per_hour: 0.0
      methods.perception.law.lapses: 0
      methods.perception.law.longest: 0.0
      methods.perception.law.longer.0.seconds: 0.5
      methods.perception.law.longer.0.seen: 0.0
      methods.perception.law.longer.0.fitted: 0.0
      methods.perception.law.longer.1.seconds: 1.0
      methods.perception.law.longer.1.seen: 0.0
      methods.perception.law.longer.1.fitted: 0.0
      methods.perception.law.longer.2.seconds: 2.0
      methods.perception.law.longer.2.seen: 0.0
      methods.perception.law.longer.2.fitted: 0.0
      methods.perception.mtbf.lower: 7.15576301
      margins.braking: 4.91
      margins.least: -0.756269558
      margins.demands.ego: 25
      margins.demands.follower: 7
      margins.demands.gap: 67
      margins.blackouts.0.seconds: 0.5
      margins.blackouts.0.demands: 4
      margins.blackouts.0.share: 0.00219952867
      margins.blackouts.1.seconds: 1.0
      margins.blackouts.1.demands: 4
      margins.blackouts.1.share: 0.00282796544
      margins.blackouts.2.seconds: 2.0
      margins.blackouts.2.demands: 5
      margins.blackouts.2.share: 0.00439905734
      types.rear-end.estimate: 11.837567
      types.rear-end.lower: 5.62994752
      types.rear-end.upper: 30.0423053
      types.rear-end.collisions: 5
      types.struck from behind.lower: 19.7573846
      types.struck from behind.collisions: 0
      types.side.estimate: 59.1878348
      types.side.lower: 12.4767127
      types.side.upper: 1153.9098
      types.side.collisions: 1
      types.crossing.lower: 19.7573846
      types.crossing.collisions: 0
      types.head-on.lower: 19.7573846
      types.head-on.collisions: 0
      types.reversing.lower: 19.7573846
      types.reversing.collisions: 0
      to_blame.estimate: 9.86463914
      to_blame.lower: 4.99796127
      to_blame.upper: 22.6511676
      to_blame.collisions: 6
      rear_end_to_blame.estimate: 11.837567
      rear_end_to_blame.lower: 5.62994752
      rear_end_to_blame.upper: 30.0423053
      rear_end_to_blame.collisions: 5
      humans.any.km: 343876.923
      humans.rear-end, to blame.km: 3850000.0
      tightest.0.id: 1960f39a87
      tightest.0.margin: -0.756269558
      tightest.0.reserve: -0.756269558
      tightest.0.ego_speed: 20.0
      tightest.0.object_id: after_takeover
      tightest.0.time: 204.4
      tightest.0.since_start: 204.4
      tightest.0.lower_without: 4.99796127
      tightest.1.id: f00b5c2772
      tightest.1.margin: -0.74429317
      tightest.1.reserve: -0.74429317
      tightest.1.ego_speed: 20.0
      tightest.1.object_id: hit
      tightest.1.time: 15.3
      tightest.1.since_start: 15.3
      tightest.1.lower_without: 4.99796127
      tightest.2.id: 925bf8ea86
      tightest.2.margin: -0.681663587
      tightest.2.reserve: -0.681663587
      tightest.2.ego_speed: 20.0
      tightest.2.object_id: foam
      tightest.2.time: 35.2
      tightest.2.since_start: 35.2
      tightest.2.lower_without: 4.99796127
      excluded.0.id: 3587f7dedc
      excluded.0.margin: 2.60506169
      excluded.0.reserve: 1.51467433
      excluded.0.ego_speed: 10.1887718
      excluded.0.object_id: 3f80ad693e82019a0b00000000000000
      excluded.0.time: 377.7
      excluded.0.since_start: 377.7
      driving.where: []
      driving.undecided: []
      methods.replay.by_shape: []
      methods.perception.by_shape: []
      tightest:
      - {id: 1960f39a87, type: rear-end, object_id: after_takeover, time: 204.4, margin: -0.7562695580295734}
      - {id: f00b5c2772, type: rear-end, object_id: hit, time: 15.3, margin: -0.7442931701903917}
      - {id: 925bf8ea86, type: rear-end, object_id: foam, time: 35.2, margin: -0.6816635870629583}
      - {id: f44cb35d6b, type: rear-end, object_id: clutter, time: 92.0, margin: -0.3512936824065042}
      - {id: 8bd53d1b16, type: rear-end, object_id: 93df3370010b55296f00000000000000, time: 2118.6, margin: 2.546357918016515}
      - {id: 5908a76a40, type: struck from behind, object_id: after_takeover, time: 204.6, margin: -0.6551587685937688}
      - {id: ab8627ca12, type: struck from behind, object_id: foam, time: 35.4, margin: -0.6276891975480308}
      - {id: 4201b4729c, type: side, object_id: hit, time: 15.5, margin: 0.0}
      - {id: c9049dee69, type: side, object_id: foam, time: 35.4, margin: 0.0}
      - {id: cb6f7283ee, type: rear-end, object_id: after_takeover, time: 199.5}
      - {id: 84b993c573, type: rear-end, object_id: hit, time: 10.5}
      - {id: d714339ee7, type: rear-end, object_id: removed, time: 41.5}
      - {id: 4b26684988, type: struck from behind, object_id: 9bddc7220ef948591700000000000000, time: 476.8}
      excluded:
      - {id: 3587f7dedc, type: rear-end, reason: a false track, object_id: 3f80ad693e82019a0b00000000000000,
        time: 377.7, margin: 2.605061685548515}
    rate STORE --driving all:
      collisions: 7
      collision_counts.confirmed: 6
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      km: 60.2078348
      searched_km: 60.2078348
      hours: 0.898194444
      simulated: true
      confidence: 0.9
      distance.estimate: 8.60111926
      distance.lower: 4.5791994
      distance.upper: 18.3263468
      methods.counting.estimate: 8.60111926
      methods.counting.lower: 4.5791994
      methods.counting.upper: 18.3263468
      methods.tail.roles.ego.count: 26
      methods.tail.roles.ego.least: -0.756269558
      methods.tail.roles.ego.scale: 3.3754275
      methods.tail.roles.follower.count: 8
      methods.tail.roles.follower.least: -0.655158769
      methods.tail.roles.follower.scale: 5.84169674
      methods.tail.roles.merging.count: 67
      methods.tail.roles.merging.least: 0.0
      methods.tail.roles.merging.scale: 0.57003778
      methods.tail.roles.crossing.count: 1
      methods.tail.roles.crossing.least: 0.550000258
      methods.tail.roles.crossing.scale: 3.44999974
      methods.replay.demands: 26
      methods.replay.cues: 30
      methods.replay.unseen_length: 19.2
      methods.replay.law.lapses: 11
      methods.replay.law.longest: 4.8
      methods.replay.law.threshold: 0.15
      methods.replay.law.scale: 2.87064322
      methods.replay.law.shape: 0.0
      methods.replay.law.longer.0.seconds: 0.5
      methods.replay.law.longer.0.seen: 7.0
      methods.replay.law.longer.0.fitted: 7.96694162
      methods.replay.law.longer.1.seconds: 1.0
      methods.replay.law.longer.1.seen: 7.0
      methods.replay.law.longer.1.fitted: 6.69341155
      methods.replay.law.longer.2.seconds: 2.0
      methods.replay.law.longer.2.seen: 7.0
      methods.replay.law.longer.2.fitted: 4.72453767
      methods.replay.follower.demands: 8
      methods.replay.follower.cues: 4
      methods.perception.lower: 121.788349
      methods.perception.most: 0.494364487
      methods.perception.beyond: 0.0
      methods.perception.compared_hours: 0.199972222
      methods.perception.per_hour: 0.0
      methods.perception.law.lapses: 0
      methods.perception.law.longest: 0.0
      methods.perception.law.longer.0.seconds: 0.5
      methods.perception.law.longer.0.seen: 0.0
      methods.perception.law.longer.0.fitted: 0.0
      methods.perception.law.longer.1.seconds: 1.0
      methods.perception.law.longer.1.seen: 0.0
      methods.perception.law.longer.1.fitted: 0.0
      methods.perception.law.longer.2.seconds: 2.0
      methods.perception.law.longer.2.seen: 0.0
      methods.perception.law.longer.2.fitted: 0.0
      methods.perception.mtbf.lower: 7.16427177
      margins.braking: 4.91
      margins.least: -0.756269558
      margins.demands.ego: 26
      margins.demands.follower: 8
      margins.demands.gap: 68
      margins.blackouts.0.seconds: 0.5
      margins.blackouts.0.demands: 5
      margins.blackouts.0.share: 0.00275243544
      margins.blackouts.1.seconds: 1.0
      margins.blackouts.1.demands: 5
      margins.blackouts.1.share: 0.00352559146
      margins.blackouts.2.seconds: 2.0
      margins.blackouts.2.demands: 6
      margins.blackouts.2.share: 0.00538116592
      types.rear-end.estimate: 10.0346391
      types.rear-end.lower: 5.08409249
      types.rear-end.upper: 23.0415213
      types.rear-end.collisions: 6
      types.struck from behind.lower: 20.097869
      types.struck from behind.collisions: 0
      types.side.estimate: 60.2078348
      types.side.lower: 12.6917273
      types.side.upper: 1173.79544
      types.side.collisions: 1
      types.crossing.lower: 20.097869
      types.crossing.collisions: 0
      types.head-on.lower: 20.097869
      types.head-on.collisions: 0
      types.reversing.lower: 20.097869
      types.reversing.collisions: 0
      to_blame.estimate: 8.60111926
      to_blame.lower: 4.5791994
      to_blame.upper: 18.3263468
      to_blame.collisions: 7
      rear_end_to_blame.estimate: 10.0346391
      rear_end_to_blame.lower: 5.08409249
      rear_end_to_blame.upper: 23.0415213
      rear_end_to_blame.collisions: 6
      humans.any.km: 343876.923
      humans.rear-end, to blame.km: 3850000.0
      tightest.0.id: 1960f39a87
      tightest.0.margin: -0.756269558
      tightest.0.reserve: -0.756269558
      tightest.0.ego_speed: 20.0
      tightest.0.object_id: after_takeover
      tightest.0.time: 204.4
      tightest.0.since_start: 204.4
      tightest.0.lower_without: 4.5791994
      tightest.1.id: bd6a32ea62
      tightest.1.margin: -0.74429317
      tightest.1.reserve: -0.74429317
      tightest.1.ego_speed: 20.0
      tightest.1.object_id: by_driver
      tightest.1.time: 225.3
      tightest.1.since_start: 225.3
      tightest.1.lower_without: 4.5791994
      tightest.2.id: f00b5c2772
      tightest.2.margin: -0.74429317
      tightest.2.reserve: -0.74429317
      tightest.2.ego_speed: 20.0
      tightest.2.object_id: hit
      tightest.2.time: 15.3
      tightest.2.since_start: 15.3
      tightest.2.lower_without: 4.5791994
      excluded.0.id: 3587f7dedc
      excluded.0.margin: 2.60506169
      excluded.0.reserve: 1.51467433
      excluded.0.ego_speed: 10.1887718
      excluded.0.object_id: 3f80ad693e82019a0b00000000000000
      excluded.0.time: 377.7
      excluded.0.since_start: 377.7
      driving.where: []
      driving.undecided: []
      methods.replay.by_shape: []
      methods.perception.by_shape: []
      tightest:
      - {id: 1960f39a87, type: rear-end, object_id: after_takeover, time: 204.4, margin: -0.7562695580295734}
      - {id: bd6a32ea62, type: rear-end, object_id: by_driver, time: 225.3, margin: -0.7442931701904042}
      - {id: f00b5c2772, type: rear-end, object_id: hit, time: 15.3, margin: -0.7442931701903917}
      - {id: 925bf8ea86, type: rear-end, object_id: foam, time: 35.2, margin: -0.6816635870629583}
      - {id: f44cb35d6b, type: rear-end, object_id: clutter, time: 92.0, margin: -0.3512936824065042}
      - {id: 5908a76a40, type: struck from behind, object_id: after_takeover, time: 204.6, margin: -0.6551587685937688}
      - {id: ab8627ca12, type: struck from behind, object_id: foam, time: 35.4, margin: -0.6276891975480308}
      - {id: 4201b4729c, type: side, object_id: hit, time: 15.5, margin: 0.0}
      - {id: c9049dee69, type: side, object_id: foam, time: 35.4, margin: 0.0}
      - {id: cb6f7283ee, type: rear-end, object_id: after_takeover, time: 199.5}
      - {id: 84b993c573, type: rear-end, object_id: hit, time: 10.5}
      - {id: 39eb5e318c, type: rear-end, object_id: by_driver, time: 220.5}
      - {id: 4b26684988, type: struck from behind, object_id: 9bddc7220ef948591700000000000000, time: 476.8}
      excluded:
      - {id: 3587f7dedc, type: rear-end, reason: a false track, object_id: 3f80ad693e82019a0b00000000000000,
        time: 377.7, margin: 2.605061685548515}
    rate STORE --where build=old:
      collisions: 0
      collision_counts.confirmed: 0
      collision_counts.suspected: 0
      collision_counts.ruled_out: 0
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 0.0
      driving.overlap_km: 0.0
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 0
      km: 53.3004348
      searched_km: 53.3004348
      hours: 0.799944444
      simulated: true
      confidence: 0.9
      distance.lower: 17.7921222
      methods.counting.lower: 17.7921222
      methods.tail.roles.ego.count: 21
      methods.tail.roles.ego.least: 1.70450268
      methods.tail.roles.ego.scale: 2.04907401
      methods.tail.roles.follower.count: 4
      methods.tail.roles.follower.least: 3.49287061
      methods.tail.roles.follower.scale: 3.0559025
      methods.tail.roles.merging.count: 54
      methods.tail.roles.merging.least: 0.993890756
      methods.tail.roles.merging.scale: 0.180991031
      methods.replay.demands: 21
      methods.replay.cues: 24
      methods.replay.unseen_length: 10.0
      methods.replay.law.lapses: 12
      methods.replay.law.longest: 2.15
      methods.replay.law.threshold: 0.1
      methods.replay.law.scale: 0.165969104
      methods.replay.law.shape: 0.85
      methods.replay.law.longer.0.seconds: 0.5
      methods.replay.law.longer.0.seen: 1.0
      methods.replay.law.longer.0.fitted: 1.34723829
      methods.replay.law.longer.1.seconds: 1.0
      methods.replay.law.longer.1.seen: 1.0
      methods.replay.law.longer.1.fitted: 0.657509066
      methods.replay.law.longer.2.seconds: 2.0
      methods.replay.law.longer.2.seen: 1.0
      methods.replay.law.longer.2.fitted: 0.306524461
      methods.replay.follower.demands: 4
      methods.replay.follower.cues: 4
      methods.perception.lower: 170.10025
      methods.perception.most: 0.313347187
      methods.perception.beyond: 0.0
      methods.perception.compared_hours: 0.199972222
      methods.perception.per_hour: 0.0
      methods.perception.law.lapses: 0
      methods.perception.law.longest: 0.0
      methods.perception.law.longer.0.seconds: 0.5
      methods.perception.law.longer.0.seen: 0.0
      methods.perception.law.longer.0.fitted: 0.0
      methods.perception.law.longer.1.seconds: 1.0
      methods.perception.law.longer.1.seen: 0.0
      methods.perception.law.longer.1.fitted: 0.0
      methods.perception.law.longer.2.seconds: 2.0
      methods.perception.law.longer.2.seen: 0.0
      methods.perception.law.longer.2.fitted: 0.0
      methods.perception.mtbf.lower: 6.05274001
      margins.braking: 4.91
      margins.least: 2.54635792
      margins.demands.ego: 21
      margins.demands.follower: 4
      margins.demands.gap: 54
      margins.blackouts.0.seconds: 0.5
      margins.blackouts.0.demands: 0
      margins.blackouts.0.share: 0.0
      margins.blackouts.1.seconds: 1.0
      margins.blackouts.1.demands: 0
      margins.blackouts.1.share: 0.0
      margins.blackouts.2.seconds: 2.0
      margins.blackouts.2.demands: 1
      margins.blackouts.2.share: 0.000347246337
      types.rear-end.lower: 17.7921222
      types.rear-end.collisions: 0
      types.struck from behind.lower: 17.7921222
      types.struck from behind.collisions: 0
      types.side.lower: 17.7921222
      types.side.collisions: 0
      types.crossing.lower: 17.7921222
      types.crossing.collisions: 0
      types.head-on.lower: 17.7921222
      types.head-on.collisions: 0
      types.reversing.lower: 17.7921222
      types.reversing.collisions: 0
      to_blame.lower: 17.7921222
      to_blame.collisions: 0
      rear_end_to_blame.lower: 17.7921222
      rear_end_to_blame.collisions: 0
      humans.any.km: 343876.923
      humans.rear-end, to blame.km: 3850000.0
      tightest.0.id: 8bd53d1b16
      tightest.0.margin: 2.54635792
      tightest.0.reserve: 1.70450268
      tightest.0.ego_speed: 12.6021264
      tightest.0.object_id: 93df3370010b55296f00000000000000
      tightest.0.time: 2118.6
      tightest.0.since_start: 2118.6
      tightest.0.lower_without: 17.7921222
      tightest.1.id: 930b801b52
      tightest.1.margin: 3.21285267
      tightest.1.reserve: 2.47810941
      tightest.1.ego_speed: 17.3476448
      tightest.1.object_id: 05c6d3ca1b99754f0900000000000000
      tightest.1.time: 195.1
      tightest.1.since_start: 195.1
      tightest.1.lower_without: 17.7921222
      tightest.2.id: dad3cfa2db
      tightest.2.margin: 4.45921879
      tightest.2.reserve: 2.54321314
      tightest.2.ego_speed: 7.84880202
      tightest.2.object_id: 7e005bd37c0403341600000000000000
      tightest.2.time: 353.0
      tightest.2.since_start: 353.0
      tightest.2.lower_without: 17.7921222
      excluded.0.id: 3587f7dedc
      excluded.0.margin: 2.60506169
      excluded.0.reserve: 1.51467433
      excluded.0.ego_speed: 10.1887718
      excluded.0.object_id: 3f80ad693e82019a0b00000000000000
      excluded.0.time: 377.7
      excluded.0.since_start: 377.7
      driving.undecided: []
      driving.warnings: []
      methods.replay.by_shape: []
      methods.perception.by_shape: []
      tightest:
      - {id: 8bd53d1b16, type: rear-end, object_id: 93df3370010b55296f00000000000000, time: 2118.6, margin: 2.546357918016515}
      - {id: 930b801b52, type: rear-end, object_id: 05c6d3ca1b99754f0900000000000000, time: 195.1, margin: 3.2128526720225157}
      - {id: dad3cfa2db, type: rear-end, object_id: 7e005bd37c0403341600000000000000, time: 353.0, margin: 4.459218790442584}
      - {id: 93ff4ead51, type: rear-end, object_id: b8ba34729fed8e7e1800000000000000, time: 484.6, margin: 3.1725955992081185}
      - {id: 011137fcd4, type: rear-end, object_id: bd80083dbb8604ce2100000000000000, time: 830.9, margin: 4.159866115348285}
      - {id: 44689fd93f, type: struck from behind, object_id: 276914e5c82631c41300000000000000, time: 379.6,
        margin: 5.115607380662675}
      - {id: 75f1fb234a, type: struck from behind, object_id: 89538cdac9d8698a5d00000000000000, time: 2148.4,
        margin: 5.737499304328507}
      - {id: a42b1bc555, type: side, object_id: 4ed228ca914d62882600000000000000, time: 1046.0, margin: 0.9938907557836814}
      - {id: ac0c538e39, type: side, object_id: 9bddc7220ef948591700000000000000, time: 462.6, margin: 1.104886604825694}
      - {id: e5dc123cda, type: rear-end, object_id: f40222f4ec1a12388400000000000000, time: 1864.4}
      - {id: eb15fff22a, type: rear-end, object_id: bd80083dbb8604ce2100000000000000, time: 828.7}
      - {id: e59835376d, type: rear-end, object_id: 9617f457f25fd3090e00000000000000, time: 414.0}
      - {id: 4b26684988, type: struck from behind, object_id: 9bddc7220ef948591700000000000000, time: 476.8}
      excluded:
      - {id: 3587f7dedc, type: rear-end, reason: a false track, object_id: 3f80ad693e82019a0b00000000000000,
        time: 377.7, margin: 2.605061685548515}
    evt STORE --where build=old:
      collisions: 0
      collision_counts.confirmed: 0
      collision_counts.suspected: 0
      collision_counts.ruled_out: 0
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 0.0
      driving.overlap_km: 0.0
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 0
      collisions_unseen: 0
      simulated: true
      km: 53.3004348
      hours: 0.799944444
      set_aside: 6
      excluded: 1
      restored: 0
      critical_set_aside: 2
      critical_excluded: 0
      unmatched_reviews: 0
      peaks: 43
      exposure: 53.3004348
      critical: 1.0
      confidence: 0.9
      verdict: no reliable fit
      threshold: 0.169655268
      exceedances: 13
      shape: -1.0
      scale: 0.194781876
      observed: 0
      counting.lower: 17.7921222
      driving.undecided: []
      driving.warnings: []
    compare STORE --by build:
      baseline_given: false
      near_miss: 0.5
      confidence: 0.9
      interval_confidence: 0.95
      simulated: true
      groups.0.recordings: 2
      groups.0.km: 53.3004348
      groups.0.hours: 0.799944444
      groups.0.collisions.events: 0
      groups.0.collisions.km: 53.3004348
      groups.0.collisions.per_1000_km: 0.0
      groups.0.takeovers.km: 0.0
      groups.0.near_misses.events: 0
      groups.0.near_misses.km: 53.3004348
      groups.0.near_misses.per_1000_km: 0.0
      groups.0.speeds.0.from_kmh: 10
      groups.0.speeds.0.to_kmh: 20
      groups.0.speeds.0.km: 0.0524747306
      groups.0.speeds.0.hours: 0.00344444444
      groups.0.speeds.1.from_kmh: 20
      groups.0.speeds.1.to_kmh: 30
      groups.0.speeds.1.km: 0.168153184
      groups.0.speeds.1.hours: 0.00638888889
      groups.0.speeds.2.from_kmh: 30
      groups.0.speeds.2.to_kmh: 40
      groups.0.speeds.2.km: 2.37565319
      groups.0.speeds.2.hours: 0.0645833333
      groups.1.recordings: 2
      groups.1.km: 5.578
      groups.1.hours: 0.0774722222
      groups.1.collisions.events: 6
      groups.1.collisions.km: 5.578
      groups.1.collisions.per_1000_km: 1075.65436
      groups.1.takeovers.events: 3
      groups.1.takeovers.km: 5.578
      groups.1.takeovers.per_1000_km: 537.827178
      groups.1.near_misses.events: 8
      groups.1.near_misses.km: 5.578
      groups.1.near_misses.per_1000_km: 1434.20581
      groups.1.speeds.0.from_kmh: 70
      groups.1.speeds.0.to_kmh: 80
      groups.1.speeds.0.km: 5.578
      groups.1.speeds.0.hours: 0.0774722222
      groups.1.comparison.verdict: withheld
      groups.1.comparison.collisions.ratio.lower: 0.974082723
      groups.1.comparison.collisions.crude_ratio.lower: 11.2508515
      groups.1.comparison.collisions.widening: 1.0
      groups.1.comparison.collisions.baseline.events: 0
      groups.1.comparison.collisions.baseline.km: 5.92939237
      groups.1.comparison.collisions.baseline.unmatched_events: 0
      groups.1.comparison.collisions.baseline.unmatched_share: 0.888755272
      groups.1.comparison.collisions.group.events: 5
      groups.1.comparison.collisions.group.km: 5.578
      groups.1.comparison.collisions.group.unmatched_events: 1
      groups.1.comparison.collisions.group.unmatched_share: 0.0
      groups.1.comparison.collisions.needed.0.ratio: 2.0
      groups.1.comparison.collisions.needed.0.at_least: false
      groups.1.comparison.collisions.needed.0.km: 56.9772778
      groups.1.comparison.collisions.needed.0.hours: 0.775163399
      groups.1.comparison.collisions.needed.0.more_km.0: 51.0478855
      groups.1.comparison.collisions.needed.0.more_km.1: 51.3992778
      groups.1.comparison.collisions.needed.0.more_hours.0: 0.694495313
      groups.1.comparison.collisions.needed.0.more_hours.1: 0.69927593
      groups.1.comparison.collisions.needed.1.ratio: 0.5
      groups.1.comparison.collisions.needed.1.at_least: false
      groups.1.comparison.collisions.needed.1.km: 113.954556
      groups.1.comparison.collisions.needed.1.hours: 1.5503268
      groups.1.comparison.collisions.needed.1.more_km.0: 108.025163
      groups.1.comparison.collisions.needed.1.more_km.1: 108.376556
      groups.1.comparison.collisions.needed.1.more_hours.0: 1.46965871
      groups.1.comparison.collisions.needed.1.more_hours.1: 1.47443933
      groups.1.comparison.takeovers.baseline.events: 0
      groups.1.comparison.takeovers.baseline.km: 0.0
      groups.1.comparison.takeovers.baseline.unmatched_events: 0
      groups.1.comparison.takeovers.baseline.unmatched_share: 1.0
      groups.1.comparison.takeovers.group.events: 0
      groups.1.comparison.takeovers.group.km: 0.0
      groups.1.comparison.takeovers.group.unmatched_events: 3
      groups.1.comparison.takeovers.group.unmatched_share: 1.0
      groups.1.comparison.near_misses.ratio.lower: 1.53210537
      groups.1.comparison.near_misses.crude_ratio.lower: 16.3109133
      groups.1.comparison.near_misses.widening: 1.0
      groups.1.comparison.near_misses.baseline.events: 0
      groups.1.comparison.near_misses.baseline.km: 5.92939237
      groups.1.comparison.near_misses.baseline.unmatched_events: 0
      groups.1.comparison.near_misses.baseline.unmatched_share: 0.888755272
      groups.1.comparison.near_misses.group.events: 7
      groups.1.comparison.near_misses.group.km: 5.578
      groups.1.comparison.near_misses.group.unmatched_events: 1
      groups.1.comparison.near_misses.group.unmatched_share: 0.0
      untagged.recordings: 1
      untagged.km: 0.3094
      untagged.hours: 0.00661111111
      untagged.collisions: 0
      other_driving_collisions: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      driving.where: []
      driving.undecided: []
    mtbf STORE:
      kappa: 0.227042631
      kappas.type1.estimate: 0.00100405807
      kappas.type1.lower: 5.75525772e-05
      kappas.type1.upper: 0.186885327
      kappas.type2.estimate: 0.227042631
      kappas.type2.lower: 0.134156488
      kappas.type2.upper: 0.367751301
      mtbf_hours: 0.106878268
      is_bound: true
      lower_hours: 0.106878268
      confidence: 0.9
      human_mtbf_hours: 126526.527
      branches.0.probability: 0.0148098565
      branches.0.situation.estimate: 0.0
      branches.0.situation.lower: 0.0
      branches.0.situation.upper: 0.488620243
      branches.0.errors_per_hour.estimate: 0.0
      branches.0.errors_per_hour.lower: 0.0
      branches.0.errors_per_hour.upper: 1047.05206
      branches.0.collision: 1.0
      branches.0.failures_per_hour: 0.0
      branches.0.leaves.0.probability: 1.0
      branches.0.leaves.0.collision: 1.0
      branches.1.probability: 0.0148098565
      branches.1.situation.estimate: 0.228813559
      branches.1.situation.lower: 0.119879356
      branches.1.situation.upper: 0.374059005
      branches.1.errors_per_hour.estimate: 0.0
      branches.1.errors_per_hour.lower: 0.0
      branches.1.errors_per_hour.upper: 1047.05206
      branches.1.collision: 1.0
      branches.1.failures_per_hour: 0.0
      branches.1.leaves.0.probability: 1.0
      branches.1.leaves.0.collision: 1.0
      branches.2.probability: 0.533322177
      branches.2.situation.estimate: 0.0
      branches.2.situation.lower: 0.0
      branches.2.situation.upper: 0.328214819
      branches.2.errors_per_hour.estimate: 7.37856118
      branches.2.errors_per_hour.lower: 0.378470711
      branches.2.errors_per_hour.upper: 35.0028946
      branches.2.collision: 1.0
      branches.2.failures_per_hour: 0.0
      branches.2.leaves.0.probability: 1.0
      branches.2.leaves.0.collision: 1.0
      requirements.0.mtbf_hours: 10000.0
      requirements.0.human: false
      requirements.0.type1.estimate: 0.0995958333
      requirements.0.type1.lower: 0.000535087488
      requirements.0.type1.upper: 1.73754165
      requirements.0.type2.estimate: 0.000440445919
      requirements.0.type2.lower: 0.000271922899
      requirements.0.type2.upper: 0.000745398164
      requirements.1.mtbf_hours: 100000.0
      requirements.1.human: false
      requirements.1.type1.estimate: 0.00995958333
      requirements.1.type1.lower: 5.35087488e-05
      requirements.1.type1.upper: 0.173754165
      requirements.1.type2.estimate: 4.40445919e-05
      requirements.1.type2.lower: 2.71922899e-05
      requirements.1.type2.upper: 7.45398164e-05
      requirements.2.mtbf_hours: 126526.527
      requirements.2.human: true
      requirements.2.type1.estimate: 0.00787153778
      requirements.2.type1.lower: 4.2290538e-05
      requirements.2.type1.upper: 0.137326274
      requirements.2.type2.estimate: 3.48105595e-05
      requirements.2.type2.lower: 2.14913747e-05
      requirements.2.type2.upper: 5.89124024e-05
      hours: 0.898194444
      compared_hours: 0.199972222
      covered: 0.739229937
      severe.type1.episodes: 1
      severe.type1.frames: 12
      severe.type1.per_hour.estimate: 5.00069454
      severe.type1.per_hour.lower: 0.256502097
      severe.type1.per_hour.upper: 23.7226174
      severe.type2.episodes: 0
      severe.type2.frames: 0
      severe.type2.per_hour.estimate: 0.0
      severe.type2.per_hour.lower: 0.0
      severe.type2.per_hour.upper: 14.980742
      severe_left_out: 0
      ranges.0.used: true
      ranges.0.hours: 0.00983333333
      ranges.0.compared_hours: 0.00286111111
      ranges.0.blocks: 6
      ranges.0.severe_episodes: 0
      ranges.0.converged: false
      ranges.0.situations.braking: 0.0621468927
      ranges.0.situations.accelerating: 0.155367232
      ranges.0.situations.steady: 0.011299435
      ranges.0.situations.follower: 0.0
      ranges.1.used: true
      ranges.1.hours: 0.354111111
      ranges.1.compared_hours: 0.135527778
      ranges.1.blocks: 11
      ranges.1.severe_episodes: 1
      ranges.1.converged: false
      ranges.1.situations.braking: 0.0363194227
      ranges.1.situations.accelerating: 0.0158456228
      ranges.1.situations.steady: 0.307420772
      ranges.1.situations.follower: 0.0
      ranges.2.used: true
      ranges.2.hours: 0.300027778
      ranges.2.compared_hours: 0.0615833333
      ranges.2.blocks: 12
      ranges.2.severe_episodes: 0
      ranges.2.converged: false
      ranges.2.situations.braking: 0.00888806592
      ranges.2.situations.accelerating: 0.00120359226
      ranges.2.situations.steady: 0.0604573651
      ranges.2.situations.follower: 0.00222201648
      convergence.converged: false
      convergence.speed_drift: 0.533830464
      convergence.course.0.0: 0.00661111111
      convergence.course.0.1: 0.655462185
      convergence.course.1.0: 0.0899444444
      convergence.course.1.1: 0.470043237
      convergence.course.2.0: 0.173277778
      convergence.course.2.1: 0.385379929
      independence.episodes: 1
      independence.dangerous: 0
      independence.expected: 0.0
      independence.p: 1.0
      independence.holds: true
      independence.lower_hours_without: 0.0363732477
      simulated: true
      unsurveyed: 0
      model.profiles.recorded.probability: 1.0
      model.profiles.recorded.speeds.0-30.probability: 0.0148098565
      model.profiles.recorded.speeds.0-30.braking: 0.0621468927
      model.profiles.recorded.speeds.0-30.accelerating: 0.155367232
      model.profiles.recorded.speeds.0-30.steady: 0.011299435
      model.profiles.recorded.speeds.0-30.follower: 0.0
      model.profiles.recorded.speeds.0-30.lead_speeds.0-30: 1.0
      model.profiles.recorded.speeds.0-30.samples.type1: 4.46695658
      model.profiles.recorded.speeds.0-30.samples.type2: 35.4
      model.profiles.recorded.speeds.0-30.errors.type1.count: 0
      model.profiles.recorded.speeds.0-30.errors.type1.episodes: 0
      model.profiles.recorded.speeds.0-30.errors.type1.hours: 0.00286111111
      model.profiles.recorded.speeds.0-30.errors.type2.count: 0
      model.profiles.recorded.speeds.0-30.errors.type2.episodes: 0
      model.profiles.recorded.speeds.0-30.errors.type2.hours: 0.00286111111
      model.profiles.recorded.speeds.30-60.probability: 0.533322177
      model.profiles.recorded.speeds.30-60.braking: 0.0363194227
      model.profiles.recorded.speeds.30-60.accelerating: 0.0158456228
      model.profiles.recorded.speeds.30-60.steady: 0.307420772
      model.profiles.recorded.speeds.30-60.follower: 0.0
      model.profiles.recorded.speeds.30-60.lead_speeds.0-30: 0.0333769634
      model.profiles.recorded.speeds.30-60.lead_speeds.30-60: 0.966623037
      model.profiles.recorded.speeds.30-60.samples.type1: 7.53043442
      model.profiles.recorded.speeds.30-60.samples.type2: 43.5758162
      model.profiles.recorded.speeds.30-60.errors.type1.count: 1
      model.profiles.recorded.speeds.30-60.errors.type1.episodes: 1
      model.profiles.recorded.speeds.30-60.errors.type1.hours: 0.135527778
      model.profiles.recorded.speeds.30-60.errors.type1.durations.1-2: 1.0
      model.profiles.recorded.speeds.30-60.errors.type2.count: 0
      model.profiles.recorded.speeds.30-60.errors.type2.episodes: 0
      model.profiles.recorded.speeds.30-60.errors.type2.hours: 0.135527778
      model.profiles.recorded.speeds.60-80.probability: 0.451867966
      model.profiles.recorded.speeds.60-80.braking: 0.00888806592
      model.profiles.recorded.speeds.60-80.accelerating: 0.00120359226
      model.profiles.recorded.speeds.60-80.steady: 0.0604573651
      model.profiles.recorded.speeds.60-80.follower: 0.00222201648
      model.profiles.recorded.speeds.60-80.lead_speeds.0-30: 0.24671916
      model.profiles.recorded.speeds.60-80.lead_speeds.30-60: 0.641732283
      model.profiles.recorded.speeds.60-80.lead_speeds.60-80: 0.111548556
      model.profiles.recorded.speeds.60-80.samples.type1: 471.042678
      model.profiles.recorded.speeds.60-80.samples.type2: 25.3283998
      model.profiles.recorded.speeds.60-80.errors.type1.count: 0
      model.profiles.recorded.speeds.60-80.errors.type1.episodes: 0
      model.profiles.recorded.speeds.60-80.errors.type1.hours: 0.0615833333
      model.profiles.recorded.speeds.60-80.errors.type2.count: 0
      model.profiles.recorded.speeds.60-80.errors.type2.episodes: 0
      model.profiles.recorded.speeds.60-80.errors.type2.hours: 0.0615833333
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6098348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      driving.where: []
      driving.undecided: []
    scenarios risk lvd STORE --runs 300 --bootstraps 20: {hours: 0.898194444, exposure_per_hour: 35.6270295,
      sigma_exposure: 6.29802854}
  4:
    info STORE: {inputs.0.settings.0.id: 3563fca7d7, inputs.0.settings.0.recordings: 6, inputs.0.settings.0.km: 60.2518348,
      inputs.0.settings.0.hours: 0.898805556, inputs.0.scenarios: 73, inputs.0.comparisons: 1, inputs.0.studies: 2}
    recordings STORE:
      km: 59.2318348
      hours: 0.884638889
      recordings.0.id: 7bfd04cc61
      recordings.0.km: 0.3094
      recordings.0.counted_km: 0.3094
      recordings.0.collisions: 0
      recordings.0.start: 0.0
      recordings.0.end: 23.8
      recordings.1.id: 2cc27f1f19
      recordings.1.km: 42.5152532
      recordings.1.counted_km: 42.5152532
      recordings.1.collisions: 0
      recordings.1.start: 0.0
      recordings.1.end: 2159.9
      recordings.2.id: eceab55e02
      recordings.2.km: 5.578
      recordings.2.counted_km: 5.578
      recordings.2.collisions: 7
      recordings.2.start: 0.0
      recordings.2.end: 329.9
      removed.0.id: 690b2df39d
      removed.0.km: 0.2988
      removed.0.counted_km: 0.0
      removed.0.collisions: 1
      removed.0.start: 0.0
      removed.0.end: 24.9
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      recordings:
      - id: 7bfd04cc61
        tags: {}
      - id: 2cc27f1f19
        tags: {build: old}
      - id: eceab55e02
        tags: {build: new, site: track}
      - id: acd237d0d1
        tags: {}
      - id: 440a800165
        tags: {build: old}
      - id: 140dfd6e1c
        tags: {build: new, site: track}
      removed:
      - id: 690b2df39d
        reason: a trial run
        decided: '2026-12-25T09:44:29.228869+00:00'
        tags: {build: new}
      driving.where: []
      driving.undecided: []
    events STORE --driving automated:
      collisions: 7
      collision_counts.confirmed: 6
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: a359a3171c
      events.0.status: confirmed
      events.0.object_id: hit
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 300.0
      events.0.ego_y: 0.054
      events.0.ego_to_blame: true
      events.0.time: 15.05
      events.0.since_start: 15.05
      events.0.found.status: confirmed
      events.1.id: 7d34beda7a
      events.1.status: suspected
      events.1.object_id: removed
      events.1.impact_speed: 8.0
      events.1.ego_speed: 20.0
      events.1.ego_x: 920.0
      events.1.ego_y: 0.238
      events.1.ego_to_blame: true
      events.1.time: 46.0
      events.1.since_start: 46.0
      events.1.found.status: suspected
      events.2.id: 186ed0a16a
      events.2.status: confirmed
      events.2.object_id: sudden
      events.2.impact_speed: 10.0
      events.2.ego_speed: 20.0
      events.2.ego_x: 1100.0
      events.2.ego_y: 0.121
      events.2.ego_to_blame: true
      events.2.time: 55.0
      events.2.since_start: 55.0
      events.2.found.status: suspected
      ruled_out.0.id: b98a32d8c3
      ruled_out.0.status: ruled out
      ruled_out.0.object_id: foam
      ruled_out.0.impact_speed: 12.0
      ruled_out.0.ego_speed: 20.0
      ruled_out.0.ego_x: 700.0
      ruled_out.0.ego_y: -0.479
      ruled_out.0.ego_to_blame: true
      ruled_out.0.time: 35.05
      ruled_out.0.since_start: 35.05
      ruled_out.0.found.status: confirmed
      ruled_out.1.id: 875379dafd
      ruled_out.1.status: ruled out
      ruled_out.1.object_id: vanished
      ruled_out.1.impact_speed: 12.0
      ruled_out.1.ego_speed: 20.0
      ruled_out.1.ego_x: 1560.0
      ruled_out.1.ego_y: -0.291
      ruled_out.1.ego_to_blame: true
      ruled_out.1.time: 78.0
      ruled_out.1.since_start: 78.0
      ruled_out.1.found.status: suspected
      ruled_out.2.id: 9bc244bd34
      ruled_out.2.status: ruled out
      ruled_out.2.object_id: clutter
      ruled_out.2.impact_speed: 20.0
      ruled_out.2.ego_speed: 20.0
      ruled_out.2.ego_x: 1840.0
      ruled_out.2.ego_y: -0.034
      ruled_out.2.ego_to_blame: true
      ruled_out.2.time: 92.05
      ruled_out.2.since_start: 92.05
      ruled_out.2.found.status: ruled out
      other_driving.0.id: 3c6769de8a
      other_driving.0.status: confirmed
      other_driving.0.object_id: by_driver
      other_driving.0.impact_speed: 10.0
      other_driving.0.ego_speed: 20.0
      other_driving.0.ego_x: 4500.0
      other_driving.0.ego_y: 0.136
      other_driving.0.ego_to_blame: true
      other_driving.0.time: 225.05
      other_driving.0.since_start: 225.05
      other_driving.0.found.status: confirmed
      takeovers.count: 2
      takeovers.km: 5.578
      takeovers.confidence: 0.9
      takeovers.km_between.estimate: 2.789
      takeovers.km_between.lower: 0.885988381
      takeovers.km_between.upper: 15.6966915
      conflicts.count: 13
      conflicts.dismissed: 2
      conflicts.types.rear-end: 6
      conflicts.types.side: 6
      conflicts.types.crossing: 1
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      dismissed.0.id: f824bbf892
      dismissed.0.object_id: ''
      dismissed.0.ego_speed: 20.0
      dismissed.0.ego_x: 5800.0
      dismissed.0.ego_y: -0.295
      dismissed.0.time: 290.0
      dismissed.0.since_start: 290.0
      dismissed.1.id: a8fa86342b
      dismissed.1.object_id: ghost
      dismissed.1.ttc: 0.799999074
      dismissed.1.ttc_2d: 0.8
      dismissed.1.drac: 7.5
      dismissed.1.btn: 0.763748338
      dismissed.1.stn: 0.892857143
      dismissed.1.ego_speed: 20.0
      dismissed.1.object_speed: 8.0
      dismissed.1.ego_x: 3300.0
      dismissed.1.ego_y: -0.264
      dismissed.1.time: 165.0
      dismissed.1.since_start: 165.0
      dismissed.2.id: 7d499e9b68
      dismissed.2.object_id: near
      dismissed.2.ttc: 0.899998356
      dismissed.2.ttc_2d: 0.9
      dismissed.2.drac: 5.55555556
      dismissed.2.btn: 0.565739889
      dismissed.2.stn: 0.705467372
      dismissed.2.ego_speed: 20.0
      dismissed.2.object_speed: 10.0
      dismissed.2.ego_x: 2500.0
      dismissed.2.ego_y: -0.152
      dismissed.2.time: 125.0
      dismissed.2.since_start: 125.0
      still_counting.0.id: 9bfebdb989
      still_counting.0.time: 1571.0
      still_counting.0.since_start: 1571.0
      still_counting.0.object_id: 236aca8bc22f372c3f00000000000000
      still_counting.1.id: 709a248d81
      still_counting.1.time: 1571.2
      still_counting.1.since_start: 1571.2
      still_counting.1.object_id: 236aca8bc22f372c3f00000000000000
      still_counting.2.id: 925bf8ea86
      still_counting.2.time: 35.2
      still_counting.2.since_start: 35.2
      still_counting.2.object_id: foam
      driving.where: []
      driving.undecided: []
      events:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:44:31.621476+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:44:31.750885+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:44:32.068930+00:00',
        object_id: '', time: 310.0}
      - {id: 9ef6800be6, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.826, impact_speed: 10.0}
      - {id: 2f14e09a1e, kind: takeover, type: takeover, reason: needed, decided: '2026-12-25T09:44:33.306188+00:00',
        object_id: '', time: 101.0}
      - {id: 9848f2dc3b, kind: takeover, type: takeover, object_id: '', time: 203.0, margin: 0.7437304419704266}
      - {id: 85fb5b275a, kind: mark, type: mark, note: odd swerve, object_id: '', time: 7.8}
      - {id: 250e9bb242, kind: mark, type: mark, note: 'cyclist, très près', object_id: '', time: 15.8}
      - {id: dc4b066e33, kind: conflict, type: crossing, object_id: crossing, time: 260.85}
      - {id: 8cc0005a93, kind: conflict, type: rear-end, reason: seen by the driver, decided: '2026-12-25T09:44:33.089732+00:00',
        object_id: nearer, time: 145.0}
      - {id: c0bbe72c67, kind: conflict, type: rear-end, object_id: near_driver, time: 297.0}
      - {id: d940e09435, kind: conflict, type: rear-end, object_id: taken_over, time: 102.0}
      - {id: 6606a36ace, kind: conflict, type: side, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5}
      - {id: '1864116634', kind: conflict, type: rear-end, object_id: 3f80ad693e82019a0b00000000000000,
        time: 379.1}
      - {id: 82170346cc, kind: conflict, type: side, object_id: 7a01117a760d099c4200000000000000, time: 1298.1}
      - {id: e2d5fb0360, kind: conflict, type: rear-end, object_id: 93df3370010b55296f00000000000000,
        time: 2119.5}
      - {id: 9f61010200, kind: conflict, type: rear-end, object_id: 7e005bd37c0403341600000000000000,
        time: 354.0}
      - {id: 0fe2375adf, kind: conflict, type: side, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7}
      - {id: a5a480cd4f, kind: conflict, type: side, object_id: 4ed228ca914d62882600000000000000, time: 1026.8}
      - {id: 022b678946, kind: conflict, type: side, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1}
      - {id: 16133b54d7, kind: conflict, type: side, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3}
      ruled_out:
      - {id: b98a32d8c3, kind: ruled_out, status: ruled out, type: rear-end, reason: a foam target, decided: '2026-12-25T09:44:31.377152+00:00',
        object_id: foam, time: 35.05, impact_speed: 12.0}
      - {id: 875379dafd, kind: ruled_out, status: ruled out, type: rear-end, reason: it turned off, decided: '2026-12-25T09:44:31.854848+00:00',
        object_id: vanished, time: 78.0, impact_speed: 12.0}
      - {id: 9bc244bd34, kind: ruled_out, status: ruled out, type: rear-end, reason: 'it stood, and vanished
          as the ego drove through it without a jolt', object_id: clutter, time: 92.05, impact_speed: 20.0}
      - {id: fbf1c172a6, kind: ruled_out, status: ruled out, type: rear-end, reason: its track was never
          plausible, object_id: brief, time: 70.05, impact_speed: 12.0}
      other_driving:
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      dismissed:
      - {id: f824bbf892, kind: takeover, type: takeover, reason: end of the route, decided: '2026-12-25T09:44:33.197214+00:00',
        object_id: '', time: 290.0}
      - {id: a8fa86342b, kind: conflict, type: rear-end, reason: a ghost, decided: '2026-12-25T09:44:32.882302+00:00',
        object_id: ghost, time: 165.0}
      - {id: 7d499e9b68, kind: conflict, type: rear-end, reason: a shadow, decided: '2026-12-25T09:44:32.990115+00:00',
        object_id: near, time: 125.0}
      still_counting:
      - {id: 9bfebdb989, kind: demand, object_id: 236aca8bc22f372c3f00000000000000, time: 1571.0}
      - {id: 709a248d81, kind: peak, object_id: 236aca8bc22f372c3f00000000000000, time: 1571.2}
      - {id: 925bf8ea86, kind: demand, object_id: foam, time: 35.2}
      - {id: ab8627ca12, kind: demand, object_id: foam, time: 35.4}
      - {id: c9049dee69, kind: demand, object_id: foam, time: 35.4}
      - {id: 5e08f2e541, kind: peak, object_id: near, time: 124.9}
      - {id: e59835376d, kind: demand, object_id: 9617f457f25fd3090e00000000000000, time: 414.0}
      - {id: 359555f470, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.4}
      - {id: 8fda87b484, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.6}
      - {id: 7416532de9, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.5}
      - {id: b0b95d0bf6, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.7}
    events STORE --driving manual:
      collisions: 1
      collision_counts.confirmed: 1
      collision_counts.suspected: 0
      collision_counts.ruled_out: 0
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 7
      driving.left_out_km: 59.2318348
      driving.no_mode_km: 0.0
      driving.overlap_km: 0.0
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: 3c6769de8a
      events.0.status: confirmed
      events.0.object_id: by_driver
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 4500.0
      events.0.ego_y: 0.136
      events.0.ego_to_blame: true
      events.0.time: 225.05
      events.0.since_start: 225.05
      events.0.found.status: confirmed
      events.1.id: 85fb5b275a
      events.1.object_id: ''
      events.1.ego_speed: 13.0
      events.1.ego_x: 101.4
      events.1.ego_y: 0.0
      events.1.time: 7.8
      events.1.since_start: 7.8
      events.2.id: 250e9bb242
      events.2.object_id: ''
      events.2.ego_speed: 13.0
      events.2.ego_x: 205.4
      events.2.ego_y: 0.0
      events.2.time: 15.8
      events.2.since_start: 15.8
      other_driving.0.id: a359a3171c
      other_driving.0.status: confirmed
      other_driving.0.object_id: hit
      other_driving.0.impact_speed: 10.0
      other_driving.0.ego_speed: 20.0
      other_driving.0.ego_x: 300.0
      other_driving.0.ego_y: 0.054
      other_driving.0.ego_to_blame: true
      other_driving.0.time: 15.05
      other_driving.0.since_start: 15.05
      other_driving.0.found.status: confirmed
      other_driving.1.id: 7d34beda7a
      other_driving.1.status: suspected
      other_driving.1.object_id: removed
      other_driving.1.impact_speed: 8.0
      other_driving.1.ego_speed: 20.0
      other_driving.1.ego_x: 920.0
      other_driving.1.ego_y: 0.238
      other_driving.1.ego_to_blame: true
      other_driving.1.time: 46.0
      other_driving.1.since_start: 46.0
      other_driving.1.found.status: suspected
      other_driving.2.id: 186ed0a16a
      other_driving.2.status: confirmed
      other_driving.2.object_id: sudden
      other_driving.2.impact_speed: 10.0
      other_driving.2.ego_speed: 20.0
      other_driving.2.ego_x: 1100.0
      other_driving.2.ego_y: 0.121
      other_driving.2.ego_to_blame: true
      other_driving.2.time: 55.0
      other_driving.2.since_start: 55.0
      other_driving.2.found.status: suspected
      conflicts.count: 0
      conflicts.dismissed: 0
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      driving.where: []
      driving.undecided: []
      events:
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      - {id: 85fb5b275a, kind: mark, type: mark, note: odd swerve, object_id: '', time: 7.8}
      - {id: 250e9bb242, kind: mark, type: mark, note: 'cyclist, très près', object_id: '', time: 15.8}
      ruled_out: []
      other_driving:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:44:31.621476+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:44:31.750885+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:44:32.068930+00:00',
        object_id: '', time: 310.0}
      - {id: 9ef6800be6, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.826, impact_speed: 10.0}
      dismissed: []
      still_counting: []
    events STORE --driving all:
      collisions: 8
      collision_counts.confirmed: 7
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: a359a3171c
      events.0.status: confirmed
      events.0.object_id: hit
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 300.0
      events.0.ego_y: 0.054
      events.0.ego_to_blame: true
      events.0.time: 15.05
      events.0.since_start: 15.05
      events.0.found.status: confirmed
      events.1.id: 7d34beda7a
      events.1.status: suspected
      events.1.object_id: removed
      events.1.impact_speed: 8.0
      events.1.ego_speed: 20.0
      events.1.ego_x: 920.0
      events.1.ego_y: 0.238
      events.1.ego_to_blame: true
      events.1.time: 46.0
      events.1.since_start: 46.0
      events.1.found.status: suspected
      events.2.id: 186ed0a16a
      events.2.status: confirmed
      events.2.object_id: sudden
      events.2.impact_speed: 10.0
      events.2.ego_speed: 20.0
      events.2.ego_x: 1100.0
      events.2.ego_y: 0.121
      events.2.ego_to_blame: true
      events.2.time: 55.0
      events.2.since_start: 55.0
      events.2.found.status: suspected
      ruled_out.0.id: b98a32d8c3
      ruled_out.0.status: ruled out
      ruled_out.0.object_id: foam
      ruled_out.0.impact_speed: 12.0
      ruled_out.0.ego_speed: 20.0
      ruled_out.0.ego_x: 700.0
      ruled_out.0.ego_y: -0.479
      ruled_out.0.ego_to_blame: true
      ruled_out.0.time: 35.05
      ruled_out.0.since_start: 35.05
      ruled_out.0.found.status: confirmed
      ruled_out.1.id: 875379dafd
      ruled_out.1.status: ruled out
      ruled_out.1.object_id: vanished
      ruled_out.1.impact_speed: 12.0
      ruled_out.1.ego_speed: 20.0
      ruled_out.1.ego_x: 1560.0
      ruled_out.1.ego_y: -0.291
      ruled_out.1.ego_to_blame: true
      ruled_out.1.time: 78.0
      ruled_out.1.since_start: 78.0
      ruled_out.1.found.status: suspected
      ruled_out.2.id: 9bc244bd34
      ruled_out.2.status: ruled out
      ruled_out.2.object_id: clutter
      ruled_out.2.impact_speed: 20.0
      ruled_out.2.ego_speed: 20.0
      ruled_out.2.ego_x: 1840.0
      ruled_out.2.ego_y: -0.034
      ruled_out.2.ego_to_blame: true
      ruled_out.2.time: 92.05
      ruled_out.2.since_start: 92.05
      ruled_out.2.found.status: ruled out
      conflicts.count: 13
      conflicts.dismissed: 2
      conflicts.types.rear-end: 6
      conflicts.types.side: 6
      conflicts.types.crossing: 1
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      dismissed.0.id: f824bbf892
      dismissed.0.object_id: ''
      dismissed.0.ego_speed: 20.0
      dismissed.0.ego_x: 5800.0
      dismissed.0.ego_y: -0.295
      dismissed.0.time: 290.0
      dismissed.0.since_start: 290.0
      dismissed.1.id: a8fa86342b
      dismissed.1.object_id: ghost
      dismissed.1.ttc: 0.799999074
      dismissed.1.ttc_2d: 0.8
      dismissed.1.drac: 7.5
      dismissed.1.btn: 0.763748338
      dismissed.1.stn: 0.892857143
      dismissed.1.ego_speed: 20.0
      dismissed.1.object_speed: 8.0
      dismissed.1.ego_x: 3300.0
      dismissed.1.ego_y: -0.264
      dismissed.1.time: 165.0
      dismissed.1.since_start: 165.0
      dismissed.2.id: 7d499e9b68
      dismissed.2.object_id: near
      dismissed.2.ttc: 0.899998356
      dismissed.2.ttc_2d: 0.9
      dismissed.2.drac: 5.55555556
      dismissed.2.btn: 0.565739889
      dismissed.2.stn: 0.705467372
      dismissed.2.ego_speed: 20.0
      dismissed.2.object_speed: 10.0
      dismissed.2.ego_x: 2500.0
      dismissed.2.ego_y: -0.152
      dismissed.2.time: 125.0
      dismissed.2.since_start: 125.0
      still_counting.0.id: 9bfebdb989
      still_counting.0.time: 1571.0
      still_counting.0.since_start: 1571.0
      still_counting.0.object_id: 236aca8bc22f372c3f00000000000000
      still_counting.1.id: 709a248d81
      still_counting.1.time: 1571.2
      still_counting.1.since_start: 1571.2
      still_counting.1.object_id: 236aca8bc22f372c3f00000000000000
      still_counting.2.id: 925bf8ea86
      still_counting.2.time: 35.2
      still_counting.2.since_start: 35.2
      still_counting.2.object_id: foam
      driving.where: []
      driving.undecided: []
      events:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:44:31.621476+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:44:31.750885+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:44:32.068930+00:00',
        object_id: '', time: 310.0}
      - {id: 9ef6800be6, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.826, impact_speed: 10.0}
      - {id: 2f14e09a1e, kind: takeover, type: takeover, reason: needed, decided: '2026-12-25T09:44:33.306188+00:00',
        object_id: '', time: 101.0}
      - {id: 9848f2dc3b, kind: takeover, type: takeover, object_id: '', time: 203.0, margin: 0.7437304419704266}
      - {id: 85fb5b275a, kind: mark, type: mark, note: odd swerve, object_id: '', time: 7.8}
      - {id: 250e9bb242, kind: mark, type: mark, note: 'cyclist, très près', object_id: '', time: 15.8}
      - {id: dc4b066e33, kind: conflict, type: crossing, object_id: crossing, time: 260.85}
      - {id: 8cc0005a93, kind: conflict, type: rear-end, reason: seen by the driver, decided: '2026-12-25T09:44:33.089732+00:00',
        object_id: nearer, time: 145.0}
      - {id: c0bbe72c67, kind: conflict, type: rear-end, object_id: near_driver, time: 297.0}
      - {id: d940e09435, kind: conflict, type: rear-end, object_id: taken_over, time: 102.0}
      - {id: 6606a36ace, kind: conflict, type: side, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5}
      - {id: '1864116634', kind: conflict, type: rear-end, object_id: 3f80ad693e82019a0b00000000000000,
        time: 379.1}
      - {id: 82170346cc, kind: conflict, type: side, object_id: 7a01117a760d099c4200000000000000, time: 1298.1}
      - {id: e2d5fb0360, kind: conflict, type: rear-end, object_id: 93df3370010b55296f00000000000000,
        time: 2119.5}
      - {id: 9f61010200, kind: conflict, type: rear-end, object_id: 7e005bd37c0403341600000000000000,
        time: 354.0}
      - {id: 0fe2375adf, kind: conflict, type: side, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7}
      - {id: a5a480cd4f, kind: conflict, type: side, object_id: 4ed228ca914d62882600000000000000, time: 1026.8}
      - {id: 022b678946, kind: conflict, type: side, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1}
      - {id: 16133b54d7, kind: conflict, type: side, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3}
      ruled_out:
      - {id: b98a32d8c3, kind: ruled_out, status: ruled out, type: rear-end, reason: a foam target, decided: '2026-12-25T09:44:31.377152+00:00',
        object_id: foam, time: 35.05, impact_speed: 12.0}
      - {id: 875379dafd, kind: ruled_out, status: ruled out, type: rear-end, reason: it turned off, decided: '2026-12-25T09:44:31.854848+00:00',
        object_id: vanished, time: 78.0, impact_speed: 12.0}
      - {id: 9bc244bd34, kind: ruled_out, status: ruled out, type: rear-end, reason: 'it stood, and vanished
          as the ego drove through it without a jolt', object_id: clutter, time: 92.05, impact_speed: 20.0}
      - {id: fbf1c172a6, kind: ruled_out, status: ruled out, type: rear-end, reason: its track was never
          plausible, object_id: brief, time: 70.05, impact_speed: 12.0}
      other_driving: []
      dismissed:
      - {id: f824bbf892, kind: takeover, type: takeover, reason: end of the route, decided: '2026-12-25T09:44:33.197214+00:00',
        object_id: '', time: 290.0}
      - {id: a8fa86342b, kind: conflict, type: rear-end, reason: a ghost, decided: '2026-12-25T09:44:32.882302+00:00',
        object_id: ghost, time: 165.0}
      - {id: 7d499e9b68, kind: conflict, type: rear-end, reason: a shadow, decided: '2026-12-25T09:44:32.990115+00:00',
        object_id: near, time: 125.0}
      still_counting:
      - {id: 9bfebdb989, kind: demand, object_id: 236aca8bc22f372c3f00000000000000, time: 1571.0}
      - {id: 709a248d81, kind: peak, object_id: 236aca8bc22f372c3f00000000000000, time: 1571.2}
      - {id: 925bf8ea86, kind: demand, object_id: foam, time: 35.2}
      - {id: ab8627ca12, kind: demand, object_id: foam, time: 35.4}
      - {id: c9049dee69, kind: demand, object_id: foam, time: 35.4}
      - {id: 5e08f2e541, kind: peak, object_id: near, time: 124.9}
      - {id: e59835376d, kind: demand, object_id: 9617f457f25fd3090e00000000000000, time: 414.0}
      - {id: 359555f470, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.4}
      - {id: 8fda87b484, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.6}
      - {id: 7416532de9, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.5}
      - {id: b0b95d0bf6, kind: peak, object_id: 9617f457f25fd3090e00000000000000, time: 415.7}
    events STORE --where build=new --speed 60-120:
      collisions: 6
      collision_counts.confirmed: 5
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 0.0
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      events.0.id: a359a3171c
      events.0.status: confirmed
      events.0.object_id: hit
      events.0.impact_speed: 10.0
      events.0.ego_speed: 20.0
      events.0.ego_x: 300.0
      events.0.ego_y: 0.054
      events.0.ego_to_blame: true
      events.0.time: 15.05
      events.0.since_start: 15.05
      events.0.found.status: confirmed
      events.1.id: 7d34beda7a
      events.1.status: suspected
      events.1.object_id: removed
      events.1.impact_speed: 8.0
      events.1.ego_speed: 20.0
      events.1.ego_x: 920.0
      events.1.ego_y: 0.238
      events.1.ego_to_blame: true
      events.1.time: 46.0
      events.1.since_start: 46.0
      events.1.found.status: suspected
      events.2.id: 186ed0a16a
      events.2.status: confirmed
      events.2.object_id: sudden
      events.2.impact_speed: 10.0
      events.2.ego_speed: 20.0
      events.2.ego_x: 1100.0
      events.2.ego_y: 0.121
      events.2.ego_to_blame: true
      events.2.time: 55.0
      events.2.since_start: 55.0
      events.2.found.status: suspected
      ruled_out.0.id: b98a32d8c3
      ruled_out.0.status: ruled out
      ruled_out.0.object_id: foam
      ruled_out.0.impact_speed: 12.0
      ruled_out.0.ego_speed: 20.0
      ruled_out.0.ego_x: 700.0
      ruled_out.0.ego_y: -0.479
      ruled_out.0.ego_to_blame: true
      ruled_out.0.time: 35.05
      ruled_out.0.since_start: 35.05
      ruled_out.0.found.status: confirmed
      ruled_out.1.id: 875379dafd
      ruled_out.1.status: ruled out
      ruled_out.1.object_id: vanished
      ruled_out.1.impact_speed: 12.0
      ruled_out.1.ego_speed: 20.0
      ruled_out.1.ego_x: 1560.0
      ruled_out.1.ego_y: -0.291
      ruled_out.1.ego_to_blame: true
      ruled_out.1.time: 78.0
      ruled_out.1.since_start: 78.0
      ruled_out.1.found.status: suspected
      ruled_out.2.id: 9bc244bd34
      ruled_out.2.status: ruled out
      ruled_out.2.object_id: clutter
      ruled_out.2.impact_speed: 20.0
      ruled_out.2.ego_speed: 20.0
      ruled_out.2.ego_x: 1840.0
      ruled_out.2.ego_y: -0.034
      ruled_out.2.ego_to_blame: true
      ruled_out.2.time: 92.05
      ruled_out.2.since_start: 92.05
      ruled_out.2.found.status: ruled out
      other_driving.0.id: 3c6769de8a
      other_driving.0.status: confirmed
      other_driving.0.object_id: by_driver
      other_driving.0.impact_speed: 10.0
      other_driving.0.ego_speed: 20.0
      other_driving.0.ego_x: 4500.0
      other_driving.0.ego_y: 0.136
      other_driving.0.ego_to_blame: true
      other_driving.0.time: 225.05
      other_driving.0.since_start: 225.05
      other_driving.0.found.status: confirmed
      takeovers.count: 2
      takeovers.km: 5.578
      takeovers.confidence: 0.9
      takeovers.km_between.estimate: 2.789
      takeovers.km_between.lower: 0.885988381
      takeovers.km_between.upper: 15.6966915
      conflicts.count: 4
      conflicts.dismissed: 2
      conflicts.types.rear-end: 3
      conflicts.types.crossing: 1
      conflicts.thresholds.0.ttc: 3.0
      conflicts.thresholds.0.drac: 3.0
      conflicts.thresholds.0.pet: 2.0
      conflicts.unsearched_recordings: 0
      dismissed.0.id: f824bbf892
      dismissed.0.object_id: ''
      dismissed.0.ego_speed: 20.0
      dismissed.0.ego_x: 5800.0
      dismissed.0.ego_y: -0.295
      dismissed.0.time: 290.0
      dismissed.0.since_start: 290.0
      dismissed.1.id: a8fa86342b
      dismissed.1.object_id: ghost
      dismissed.1.ttc: 0.799999074
      dismissed.1.ttc_2d: 0.8
      dismissed.1.drac: 7.5
      dismissed.1.btn: 0.763748338
      dismissed.1.stn: 0.892857143
      dismissed.1.ego_speed: 20.0
      dismissed.1.object_speed: 8.0
      dismissed.1.ego_x: 3300.0
      dismissed.1.ego_y: -0.264
      dismissed.1.time: 165.0
      dismissed.1.since_start: 165.0
      dismissed.2.id: 7d499e9b68
      dismissed.2.object_id: near
      dismissed.2.ttc: 0.899998356
      dismissed.2.ttc_2d: 0.9
      dismissed.2.drac: 5.55555556
      dismissed.2.btn: 0.565739889
      dismissed.2.stn: 0.705467372
      dismissed.2.ego_speed: 20.0
      dismissed.2.object_speed: 10.0
      dismissed.2.ego_x: 2500.0
      dismissed.2.ego_y: -0.152
      dismissed.2.time: 125.0
      dismissed.2.since_start: 125.0
      still_counting.0.id: 925bf8ea86
      still_counting.0.time: 35.2
      still_counting.0.since_start: 35.2
      still_counting.0.object_id: foam
      still_counting.1.id: ab8627ca12
      still_counting.1.time: 35.4
      still_counting.1.since_start: 35.4
      still_counting.1.object_id: foam
      still_counting.2.id: c9049dee69
      still_counting.2.time: 35.4
      still_counting.2.since_start: 35.4
      still_counting.2.object_id: foam
      driving.undecided: []
      events:
      - {id: a359a3171c, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: hit, time: 15.05, impact_speed: 10.0}
      - {id: 7d34beda7a, kind: suspected, status: suspected, type: rear-end, reason: 'an exact track ended
          on reaching the ego, as a simulator removes a wreck', object_id: removed, time: 46.0, impact_speed: 8.0}
      - {id: 186ed0a16a, kind: collision, status: confirmed, type: rear-end, reason: on the video, decided: '2026-12-25T09:44:31.621476+00:00',
        object_id: sudden, time: 55.0, impact_speed: 10.0}
      - {id: 35db479c40, kind: collision, status: confirmed, type: rear-end, reason: a dent, decided: '2026-12-25T09:44:31.750885+00:00',
        object_id: inside, time: 85.0, impact_speed: 10.0}
      - {id: ede682ac0e, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: after_takeover, time: 204.05, impact_speed: 8.0}
      - {id: be919b71b8, kind: collision, status: confirmed, type: side, reason: a kerb, decided: '2026-12-25T09:44:32.068930+00:00',
        object_id: '', time: 310.0}
      - {id: 2f14e09a1e, kind: takeover, type: takeover, reason: needed, decided: '2026-12-25T09:44:33.306188+00:00',
        object_id: '', time: 101.0}
      - {id: 9848f2dc3b, kind: takeover, type: takeover, object_id: '', time: 203.0, margin: 0.7437304419704266}
      - {id: dc4b066e33, kind: conflict, type: crossing, object_id: crossing, time: 260.85}
      - {id: 8cc0005a93, kind: conflict, type: rear-end, reason: seen by the driver, decided: '2026-12-25T09:44:33.089732+00:00',
        object_id: nearer, time: 145.0}
      - {id: c0bbe72c67, kind: conflict, type: rear-end, object_id: near_driver, time: 297.0}
      - {id: d940e09435, kind: conflict, type: rear-end, object_id: taken_over, time: 102.0}
      ruled_out:
      - {id: b98a32d8c3, kind: ruled_out, status: ruled out, type: rear-end, reason: a foam target, decided: '2026-12-25T09:44:31.377152+00:00',
        object_id: foam, time: 35.05, impact_speed: 12.0}
      - {id: 875379dafd, kind: ruled_out, status: ruled out, type: rear-end, reason: it turned off, decided: '2026-12-25T09:44:31.854848+00:00',
        object_id: vanished, time: 78.0, impact_speed: 12.0}
      - {id: 9bc244bd34, kind: ruled_out, status: ruled out, type: rear-end, reason: 'it stood, and vanished
          as the ego drove through it without a jolt', object_id: clutter, time: 92.05, impact_speed: 20.0}
      - {id: fbf1c172a6, kind: ruled_out, status: ruled out, type: rear-end, reason: its track was never
          plausible, object_id: brief, time: 70.05, impact_speed: 12.0}
      other_driving:
      - {id: 3c6769de8a, kind: collision, status: confirmed, type: rear-end, reason: the shapes touched,
        object_id: by_driver, time: 225.05, impact_speed: 10.0}
      dismissed:
      - {id: f824bbf892, kind: takeover, type: takeover, reason: end of the route, decided: '2026-12-25T09:44:33.197214+00:00',
        object_id: '', time: 290.0}
      - {id: a8fa86342b, kind: conflict, type: rear-end, reason: a ghost, decided: '2026-12-25T09:44:32.882302+00:00',
        object_id: ghost, time: 165.0}
      - {id: 7d499e9b68, kind: conflict, type: rear-end, reason: a shadow, decided: '2026-12-25T09:44:32.990115+00:00',
        object_id: near, time: 125.0}
      still_counting:
      - {id: 925bf8ea86, kind: demand, object_id: foam, time: 35.2}
      - {id: ab8627ca12, kind: demand, object_id: foam, time: 35.4}
      - {id: c9049dee69, kind: demand, object_id: foam, time: 35.4}
      - {id: 5e08f2e541, kind: peak, object_id: near, time: 124.9}
    peaks STORE --measure btn --driving all --top 1000:
      peaks.0.id: b4970aaabb
      peaks.0.value: 10.0
      peaks.0.status: counted
      peaks.0.time: 15.0
      peaks.0.since_start: 15.0
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 4.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: 0885ae052e
      peaks.1.value: 10.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 832233689a
      peaks.2.value: 10.0
      peaks.2.status: counted
      peaks.2.time: 225.0
      peaks.2.since_start: 225.0
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 4.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 4f80b2a820
      left_out.0.value: 10.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: 28abb45667
      left_out.1.value: 1.34688641
      left_out.1.status: set aside
      left_out.1.time: 96.7
      left_out.1.since_start: 96.7
      left_out.1.ego_speed: 14.6086339
      left_out.1.object_id: 28897ced7be3574028897ced7be35740
      left_out.1.distance: 12.709082
      left_out.2.id: 076d7b98a7
      left_out.2.value: 1.01698198
      left_out.2.status: set aside
      left_out.2.time: 644.0
      left_out.2.since_start: 644.0
      left_out.2.ego_speed: 12.8320421
      left_out.2.object_id: 326ad8bff6198440326ad8bff6198440
      left_out.2.distance: 12.8814134
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: b4970aaabb, status: counted, object_id: hit, time: 15.0, value: 10.0}
      - {id: 0885ae052e, status: counted, object_id: after_takeover, time: 204.1, value: 10.0}
      - {id: 832233689a, status: counted, object_id: by_driver, time: 225.0, value: 10.0}
      - {id: 92c12c14e5, status: counted, object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.8, value: 10.0}
      - {id: 5213a9dbab, status: counted, object_id: near_driver, time: 297.0, value: 0.5091773992814682}
      - {id: 4347c5092c, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 195.8, value: 0.36443708321316726}
      - {id: '8459946039', status: counted, object_id: 93df3370010b55296f00000000000000, time: 2118.6,
        value: 0.33076211939728234}
      - {id: '6087062384', status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1197.4,
        value: 0.3278105743253709}
      - {id: f99bad05aa, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 985.8, value: 0.28939290311712623}
      - {id: 1bf7c53403, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 377.0, value: 0.28881837399331833}
      - {id: 1a1b3163fb, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 830.8, value: 0.28241542797321467}
      - {id: eac5ec6ce4, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 476.4, value: 0.24733958625721447}
      - {id: 4d781ca7a1, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 924.2, value: 0.22486471384332837}
      - {id: 359555f470, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.4, value: 0.20876157569998008}
      - {id: 34a3075363, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.7, value: 0.18970237968499998}
      - {id: 39a4460bba, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1653.0, value: 0.18785260630257225}
      - {id: af872a36a6, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1021.1, value: 0.1849211576654484}
      - {id: 9932908ebb, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 353.5, value: 0.17102043064778089}
      - {id: 2d75f63e3a, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 98.8, value: 0.1696552684451983}
      - {id: b5de77c80b, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1762.7, value: 0.14711821343861808}
      - {id: 5fc5ae3460, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1279.0, value: 0.14565427002213882}
      - {id: aa9cbcb143, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1338.3, value: 0.13856651993513958}
      - {id: fa4c1670bc, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1865.3, value: 0.1307371152410738}
      - {id: ab1e6db67a, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 327.6, value: 0.12220741088525078}
      - {id: 7d699748ec, status: counted, object_id: '00000000000000000000000000000000', time: 1.0, value: 0.11550027952278549}
      - {id: 584753282e, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 418.0, value: 0.1011488409115708}
      - {id: a787e6ccb0, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 461.5, value: 0.09572488984162987}
      - {id: 1e9caf59c8, status: counted, object_id: 1f6b8032bc383d946b00000000000000, time: 1480.5, value: 0.09540307337213885}
      - {id: f73796e8c7, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 148.5, value: 0.09510351866034873}
      - {id: 4ebced3cec, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 98.0, value: 0.09108126982733099}
      - {id: 2ff3dc394d, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1241.0, value: 0.08484137272444486}
      - {id: 363a99602c, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1683.6, value: 0.08246588055833655}
      - {id: 06c9c2e919, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 689.2, value: 0.07469122581629747}
      - {id: 8273ad166f, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 588.6, value: 0.06406823895521634}
      - {id: 5210dd862a, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 553.2, value: 0.06109435992633722}
      - {id: fca1b9a136, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 603.5, value: 0.06001579211541882}
      - {id: b08c6a4beb, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 231.5, value: 0.048667775116009664}
      - {id: 50ec62e54e, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 40.4, value: 0.03932988585586749}
      - {id: ec8e57f31f, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1104.8, value: 0.03815730764609997}
      - {id: c2a34aac30, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1814.8, value: 0.037932628405402374}
      - {id: dd37f052be, status: counted, object_id: 378219b731940d6a6300000000000000, time: 1716.5, value: 0.022199786163717813}
      - {id: e82b96c2fd, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 885.1, value: 0.020860617470576635}
      - {id: 9427d5963a, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 242.8, value: 0.011753817533302336}
      - {id: ad3fcff591, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1942.4, value: 0.011497303721093421}
      - {id: e96f29defb, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1385.6, value: 0.010860578079183166}
      - {id: 35045722d9, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 504.3, value: 0.010106684707357573}
      - {id: 16fc6d207a, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 306.6, value: 0.009302224509252681}
      - {id: 4523b3ff3a, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 570.9, value: 0.007909185101563227}
      - {id: 8054ce903c, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 778.5, value: 0.006112611380253346}
      left_out:
      - {id: 4f80b2a820, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 10.0}
      - {id: 28abb45667, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 1.3468864122207647}
      - {id: 076d7b98a7, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 1.0169819791053765}
      - {id: '2991271883', status: excluded, reason: a ghost, object_id: ghost, time: 165.0, value: 0.763748338412241}
      - {id: b9af0b2a9a, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.6323880760556084}
      - {id: 13e0771981, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.5657576736802894}
      - {id: e4b21861b8, status: excluded, reason: change of lead, object_id: 236aca8bc22f372c3f00000000000000,
        time: 1572.3, value: 0.16644482800974922}
      - {id: ffbe57dd6a, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 0.13140098849123574}
      - {id: 6cedc323f8, status: set aside, reason: new_track, object_id: 62ea77f500b238c64a00000000000000,
        time: 1284.4, value: 0.12328650973486059}
      - {id: cb5af7b072, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 0.10950033631659341}
      - {id: 67e3941ed1, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 0.09092253905885664}
      - {id: 9f9f4dd34f, status: set aside, reason: new_track, object_id: 0a8ca7953732eb9e1200000000000000,
        time: 461.0, value: 0.0849201438395422}
      - {id: 31419dde6b, status: set aside, reason: new_track, object_id: 93df3370010b55296f00000000000000,
        time: 2094.1, value: 0.07543099997210997}
      - {id: 20980019be, status: outdone, reason: real, object_id: 378219b731940d6a6300000000000000, time: 1637.0,
        value: 0.06700862470961605}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure ttc --driving all --top 1000:
      peaks.0.id: 82747c19f6
      peaks.0.value: 0.0
      peaks.0.status: counted
      peaks.0.time: 15.1
      peaks.0.since_start: 15.1
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 3.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: ea1806a089
      peaks.1.value: 0.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 142e1af36f
      peaks.2.value: 0.0
      peaks.2.status: counted
      peaks.2.time: 225.1
      peaks.2.since_start: 225.1
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 3.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 643bf421ae
      left_out.0.value: 0.0
      left_out.0.status: set aside
      left_out.0.time: 70.1
      left_out.0.since_start: 70.1
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 3.4
      left_out.1.id: feb7709ba1
      left_out.1.value: 0.0
      left_out.1.status: set aside
      left_out.1.time: 92.1
      left_out.1.since_start: 92.1
      left_out.1.ego_speed: 20.0
      left_out.1.object_id: clutter
      left_out.1.distance: 3.0
      left_out.2.id: a71e1a2678
      left_out.2.value: 0.551994172
      left_out.2.status: set aside
      left_out.2.time: 96.7
      left_out.2.since_start: 96.7
      left_out.2.ego_speed: 14.6086339
      left_out.2.object_id: 28897ced7be3574028897ced7be35740
      left_out.2.distance: 12.709082
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: 82747c19f6, status: counted, object_id: hit, time: 15.1, value: 0.0}
      - {id: ea1806a089, status: counted, object_id: after_takeover, time: 204.1, value: 0.0}
      - {id: 142e1af36f, status: counted, object_id: by_driver, time: 225.1, value: 0.0}
      - {id: 1a2df3e33c, status: counted, object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.9, value: 0.0}
      - {id: 9463750aac, status: counted, object_id: nearer, time: 145.0, value: 0.699985892445353}
      - {id: cf9d385e80, status: counted, object_id: near_driver, time: 297.0, value: 0.9999757042555522}
      - {id: c9a924102e, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2118.0, value: 2.7668131254040653}
      - {id: e570e425e5, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 194.9, value: 3.2015862119249574}
      - {id: 28642f8158, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 476.4, value: 3.218678006781139}
      - {id: 27b52492cf, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 375.9, value: 3.2190442031483113}
      - {id: 7a4b53a562, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 353.1, value: 3.48924453639096}
      - {id: 497a833fc1, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.5, value: 3.6781924552227947}
      - {id: 018c3a3e66, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1197.4, value: 3.720063207020129}
      - {id: 85518f49b4, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1021.1, value: 4.278360592332457}
      - {id: 30571b6622, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 829.1, value: 4.483514890601794}
      - {id: 2b877eb66d, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 98.8, value: 4.49829898381797}
      - {id: ec281d6504, status: counted, object_id: '00000000000000000000000000000000', time: 1.0, value: 5.139343410422397}
      - {id: e96fe1e56a, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1278.9, value: 5.159141903529796}
      - {id: 60b9446016, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 327.9, value: 5.289868600254934}
      - {id: d58e861333, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1762.6, value: 5.3695686366067985}
      - {id: 502d97dfce, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 922.2, value: 5.527413294389346}
      - {id: f9beb88f47, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 541.4, value: 6.1301814993581525}
      - {id: 1f4b2bc914, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1653.0, value: 6.230322237031636}
      - {id: 709a248d81, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1571.2, value: 6.238323283745226}
      - {id: d1fa3fa719, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1865.3, value: 6.294927797042129}
      - {id: 9fe97e72a3, status: counted, object_id: 3abad99e22e98b4a0200000000000000, time: 62.3, value: 6.7032634297989695}
      - {id: ac01f155f6, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 503.5, value: 7.031596354340018}
      - {id: a5bd980d5a, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 616.9, value: 7.192252498067646}
      - {id: 9482764df4, status: counted, object_id: d19857682aebda0b4500000000000000, time: 1232.4, value: 7.467197236433804}
      - {id: 7c81c01c1a, status: counted, object_id: d25fe1d93f8d56c37a00000000000000, time: 1683.6, value: 7.499850639459112}
      - {id: 0ffee7da1d, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 276.9, value: 7.880810762347626}
      - {id: de32a7abe2, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1090.2, value: 8.018811198404817}
      - {id: ed4bb2f9ef, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 720.5, value: 8.169420724377268}
      - {id: a5e061751a, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 148.5, value: 8.21972891998382}
      - {id: eac22f7dd0, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 542.7, value: 8.879398542544237}
      - {id: d37d6b069b, status: counted, object_id: 3abad99e22e98b4a0200000000000000, time: 5.7, value: 9.320796304435548}
      - {id: 21dc752a8e, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1464.2, value: 9.334099383017518}
      - {id: d3b6fdb5b8, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 614.1, value: 9.595303236136262}
      - {id: 45db7bc1e0, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 231.5, value: 9.931000874424457}
      - {id: 252a0efc46, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 262.0, value: 9.970445442689558}
      - {id: 6ec8da1807, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 418.1, value: 9.992999599272013}
      - {id: c90eef5ff8, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1338.3, value: 10.463248290014276}
      - {id: e680ceceb2, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 696.1, value: 11.449252385992999}
      - {id: 730a3ebf02, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 12.6, value: 12.288521962497196}
      - {id: 697a45b407, status: counted, object_id: 378219b731940d6a6300000000000000, time: 1716.5, value: 15.419857919500716}
      - {id: bf85369df6, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1814.7, value: 18.77632740804486}
      - {id: bd8dd825f0, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1373.1, value: 28.40299033578774}
      - {id: 188c6843e4, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 663.9, value: 47.32548148687935}
      - {id: e834909f86, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2020.2, value: 59.24253531739947}
      - {id: b454a0b2d0, status: counted, object_id: da5d758c4c7b4af32200000000000000, time: 758.7, value: 127.07989186178888}
      left_out:
      - {id: 643bf421ae, status: set aside, reason: new_track, object_id: brief, time: 70.1, value: 0.0}
      - {id: feb7709ba1, status: set aside, reason: contact_ruled_out, object_id: clutter, time: 92.1,
        value: 0.0}
      - {id: a71e1a2678, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 0.5519941720071713}
      - {id: 7f6aec3529, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 0.6425409094956059}
      - {id: 4d6f88f713, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.794252430460846}
      - {id: fc41fe10d3, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.8999702300696172}
      - {id: e04188348b, status: excluded, reason: clutter, object_id: 9617f457f25fd3090e00000000000000,
        time: 415.4, value: 3.2955834250309155}
      - {id: 90fdfa7e5f, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 4.649899728455356}
      - {id: 7b8d45c5e0, status: set aside, reason: new_track, object_id: nearer, time: 140.4, value: 5.299819757810342}
      - {id: a660f23cdf, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 5.599986379555887}
      - {id: 4841a5f7c9, status: set aside, reason: new_track, object_id: 0a8ca7953732eb9e1200000000000000,
        time: 461.0, value: 10.01287929827292}
      - {id: e3e45f8734, status: set aside, reason: new_track, object_id: 93df3370010b55296f00000000000000,
        time: 2094.1, value: 10.257628689225294}
      - {id: d3795bab40, status: set aside, reason: new_track, object_id: 62ea77f500b238c64a00000000000000,
        time: 1284.4, value: 10.535024057695576}
      - {id: 39080e40ab, status: set aside, reason: new_track, object_id: 378219b731940d6a6300000000000000,
        time: 1637.0, value: 15.025642120687962}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure risk --driving all --top 1000:
      peaks.0.id: a540461dd1
      peaks.0.value: 1.0
      peaks.0.status: counted
      peaks.0.time: 14.0
      peaks.0.since_start: 14.0
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 14.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: 5e08f2e541
      peaks.1.value: 1.0
      peaks.1.status: counted
      peaks.1.time: 124.9
      peaks.1.since_start: 124.9
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: near
      peaks.1.distance: 14.0
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 0d2bf718a7
      peaks.2.value: 1.0
      peaks.2.status: counted
      peaks.2.time: 203.1
      peaks.2.since_start: 203.1
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: after_takeover
      peaks.2.distance: 11.6
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: a8c20acce4
      left_out.0.value: 1.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: 651f18469b
      left_out.1.value: 1.0
      left_out.1.status: set aside
      left_out.1.time: 180.0
      left_out.1.since_start: 180.0
      left_out.1.ego_speed: 20.0
      left_out.1.object_id: flicker
      left_out.1.distance: 14.0
      left_out.2.id: 4f36552e66
      left_out.2.value: 1.0
      left_out.2.status: set aside
      left_out.2.time: 95.6
      left_out.2.since_start: 95.6
      left_out.2.ego_speed: 14.5819389
      left_out.2.object_id: 28897ced7be3574028897ced7be35740
      left_out.2.distance: 14.3081448
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: a540461dd1, status: counted, object_id: hit, time: 14.0, value: 1.0}
      - {id: 5e08f2e541, status: counted, object_id: near, time: 124.9, value: 1.0}
      - {id: 0d2bf718a7, status: counted, object_id: after_takeover, time: 203.1, value: 1.0}
      - {id: 62ad61e883, status: counted, object_id: by_driver, time: 224.0, value: 1.0}
      - {id: dad799a1f7, status: counted, object_id: near_driver, time: 297.0, value: 1.0}
      - {id: 7acf3801e5, status: counted, object_id: 13edbe8b95261c3a88680818cace44a4, time: 0.8, value: 1.0}
      - {id: ae17a4e5f5, status: counted, object_id: 1f6b8032bc383d946b00000000000000, time: 1543.2, value: 0.08484340825}
      - {id: 02d0dd3280, status: counted, object_id: 2c2fe8afe4bfa6131c00000000000000, time: 600.4, value: 0.084791146474}
      - {id: 0e03aebdfd, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.8, value: 0.07602254178}
      - {id: 32643a62a3, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 719.3, value: 0.070234797501}
      - {id: 0bc23b34b0, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 651.5, value: 0.054133479993}
      - {id: 61cc28216b, status: counted, object_id: fc00b6a6f90806682c00000000000000, time: 968.1, value: 0.044561604589}
      - {id: 2c1794f9d1, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 886.7, value: 0.04432548972}
      - {id: c5d673ac81, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1096.4, value: 0.04289085488}
      - {id: 02ac4a27f1, status: counted, object_id: c246dc07d71f7a1d2a00000000000000, time: 664.8, value: 0.042517788171}
      - {id: 0a21cdd85a, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1209.6, value: 0.040204485565}
      - {id: 8c0ff1f969, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 730.3, value: 0.040137844241}
      - {id: 56f5bd3e9c, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1360.6, value: 0.040050932789}
      - {id: 2669f22e76, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1284.3, value: 0.0384135694}
      - {id: 21fed1e818, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1030.5, value: 0.038054974171}
      - {id: 9d71756cb6, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1886.3, value: 0.031274571756}
      - {id: 25005bcbb4, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 5.9, value: 0.031065875327}
      - {id: 7178dbf2cb, status: counted, object_id: edae3a46a63da5791100000000000000, time: 397.5, value: 0.029838251195}
      - {id: 88f7e1a9c3, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 443.3, value: 0.027836694354}
      - {id: aeeed4afc2, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 96.6, value: 0.026966889705}
      - {id: fcfbfb4318, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 489.4, value: 0.02582708199}
      - {id: e74e7b8044, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1786.6, value: 0.02470570307}
      - {id: c55e224bd1, status: counted, object_id: c8d33944085b6b246800000000000000, time: 1924.2, value: 0.024271110097}
      - {id: ca07fe5724, status: counted, object_id: a0a39bed2992bea82000000000000000, time: 549.3, value: 0.02338961947}
      - {id: 6e80827853, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1660.4, value: 0.022672702927}
      - {id: cdc926e030, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2133.1, value: 0.021376563165}
      - {id: b86b6a54ef, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 454.4, value: 0.019981180844}
      - {id: 2ecfd15877, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 88.8, value: 0.019920673542}
      - {id: 71f6fef5d0, status: counted, object_id: a7f7829b706f2b679300000000000000, time: 2097.6, value: 0.019890041757}
      - {id: df27c5a353, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 287.9, value: 0.017198660148}
      - {id: 00778dd28f, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 10.4, value: 0.012463639668}
      - {id: 51a0958908, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1625.1, value: 0.009118165637}
      - {id: 2bc89b0512, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 277.7, value: 0.006574954772}
      - {id: 163fabb2bf, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2011.0, value: 0.005585327434}
      - {id: 4461cb7f64, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 331.7, value: 0.002824653322}
      - {id: 4ee1b68d12, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 476.4, value: 0.001252591391}
      - {id: e3d38ebb6d, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1506.4, value: 0.000743171144}
      left_out:
      - {id: a8c20acce4, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 1.0}
      - {id: 651f18469b, status: set aside, reason: new_track, object_id: flicker, time: 180.0, value: 1.0}
      - {id: 4f36552e66, status: set aside, reason: new_track, object_id: 28897ced7be3574028897ced7be35740,
        time: 95.6, value: 1.0}
      - {id: 035414abfb, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.4, value: 1.0}
      - {id: 5484dba9e1, status: set aside, reason: new_track, object_id: 9a778954563d83409a778954563d8340,
        time: 615.7, value: 1.0}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure ttc_2d --driving all --top 1000:
      peaks.0.id: 73e23d8fec
      peaks.0.value: 0.0
      peaks.0.status: counted
      peaks.0.time: 15.1
      peaks.0.since_start: 15.1
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 3.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: b4b95dca6f
      peaks.1.value: 0.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 8fa05832b4
      peaks.2.value: 0.0
      peaks.2.status: counted
      peaks.2.time: 225.1
      peaks.2.since_start: 225.1
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 3.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 6b248ff217
      left_out.0.value: 0.0
      left_out.0.status: set aside
      left_out.0.time: 70.1
      left_out.0.since_start: 70.1
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 3.4
      left_out.1.id: 17216ff715
      left_out.1.value: 0.0
      left_out.1.status: set aside
      left_out.1.time: 92.1
      left_out.1.since_start: 92.1
      left_out.1.ego_speed: 20.0
      left_out.1.object_id: clutter
      left_out.1.distance: 3.0
      left_out.2.id: 00b90281ac
      left_out.2.value: 0.552692472
      left_out.2.status: set aside
      left_out.2.time: 96.7
      left_out.2.since_start: 96.7
      left_out.2.ego_speed: 14.6086339
      left_out.2.object_id: 28897ced7be3574028897ced7be35740
      left_out.2.distance: 12.709082
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: 73e23d8fec, status: counted, object_id: hit, time: 15.1, value: 0.0}
      - {id: b4b95dca6f, status: counted, object_id: after_takeover, time: 204.1, value: 0.0}
      - {id: 8fa05832b4, status: counted, object_id: by_driver, time: 225.1, value: 0.0}
      - {id: 89e4765f30, status: counted, object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.9, value: 0.0}
      - {id: 41189aa3ae, status: counted, object_id: nearer, time: 145.0, value: 0.7}
      - {id: 3b55a1ebab, status: counted, object_id: near_driver, time: 297.0, value: 1.0}
      - {id: 458ae63f3b, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5, value: 1.564293353921412}
      - {id: b1ae08f845, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1, value: 2.0314433126570446}
      - {id: bd54bd1816, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1298.1, value: 2.0327351563867904}
      - {id: 82929a2130, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2119.5, value: 2.0330618439116748}
      - {id: 5f5d999cbc, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 354.0, value: 2.2142701917964533}
      - {id: 92e98a685b, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7, value: 2.7050246752242373}
      - {id: 456a8bb496, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1026.8, value: 2.784651475822194}
      - {id: b7b1b47e98, status: counted, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1, value: 2.9019382406817598}
      - {id: 40af290ec2, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3, value: 2.9810571890359023}
      - {id: 1b40007658, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 22.9, value: 3.3536744667776817}
      - {id: b8089f750e, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1354.0, value: 3.4317513766847068}
      - {id: e335fe3168, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 580.8, value: 4.045687241532426}
      - {id: f45f00c2b1, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 624.7, value: 4.3453833894179485}
      - {id: aa9b7329dc, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.7, value: 4.547030271338977}
      - {id: 28de5f3fb2, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 486.7, value: 4.602658906151624}
      - {id: c0a78481bf, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 834.1, value: 4.613807111588883}
      - {id: 4bd7596118, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1676.5, value: 4.653312313940521}
      - {id: 023599b8eb, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1868.2, value: 4.750963753136253}
      - {id: f72fee2ed1, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 282.0, value: 4.763197066755877}
      - {id: 8fda87b484, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.6, value: 4.845972035179046}
      - {id: 2b0dabd6e2, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 879.4, value: 5.249350173424851}
      - {id: 24044b271a, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2045.4, value: 5.582682158471328}
      - {id: b83084dac9, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 481.7, value: 5.6109120840690885}
      - {id: 1b16aa3342, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1623.6, value: 5.641422030255324}
      - {id: 6be1f0dec9, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1198.6, value: 6.396248216277371}
      - {id: 19dd730d26, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2003.3, value: 6.886898694657664}
      - {id: 588281bf9b, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1773.4, value: 7.900878590053522}
      - {id: cc4d2b9b83, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 432.0, value: 8.140416952065342}
      - {id: 66112cdb8d, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 80.5, value: 8.346094609472766}
      - {id: e36e6a54d8, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1104.9, value: 9.225611837111588}
      - {id: c88784ebf4, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1157.6, value: 9.961576362126424}
      - {id: 933aa08430, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 955.5, value: 10.678933094825712}
      - {id: f30f1420cd, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 3.7, value: 11.082402279951262}
      - {id: e21789c8a1, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 273.6, value: 11.230636962477073}
      - {id: 70ff04d1f5, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1561.0, value: 11.652827015989716}
      - {id: 0f0bd58c84, status: counted, object_id: '00000000000000000000000000000000', time: 2.2, value: 11.71835046548302}
      - {id: ac4f361bc1, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1247.3, value: 13.129367868327243}
      - {id: 4f041e4c38, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 233.2, value: 16.039581593250222}
      - {id: eee57011ce, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1508.2, value: 16.951601943000714}
      - {id: 6daeadbe54, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 700.2, value: 18.317104281199676}
      - {id: 7a94dde4dd, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 580.9, value: 19.181140047182318}
      - {id: e291e4fa65, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 153.9, value: 20.340039579756194}
      - {id: 4a7be94a35, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1466.2, value: 26.844933187448518}
      - {id: 328bb4c1f8, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1815.1, value: 29.440005964200036}
      - {id: a42ad4fe9d, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1967.0, value: 31.499288485889362}
      - {id: db88b1567e, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 663.1, value: 37.86599106634635}
      - {id: 2f7c0b22ca, status: counted, object_id: da5d758c4c7b4af32200000000000000, time: 792.2, value: 50.38036667660375}
      - {id: eb5d5324a4, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 671.2, value: 80.48105327225753}
      - {id: e5b3f3dc7f, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 521.2, value: 220.67984468207075}
      left_out:
      - {id: 6b248ff217, status: set aside, reason: new_track, object_id: brief, time: 70.1, value: 0.0}
      - {id: 17216ff715, status: set aside, reason: contact_ruled_out, object_id: clutter, time: 92.1,
        value: 0.0}
      - {id: 00b90281ac, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 0.5526924715666306}
      - {id: 752f799afc, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 0.6426423235975415}
      - {id: 8a467468ab, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.8021412365001158}
      - {id: f1ef85ae23, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.9}
      - {id: 95b8e2137e, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 4.649999999999996}
      - {id: c491afe1e7, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 4.6499999999999995}
      - {id: 50cb23642d, status: set aside, reason: new_track, object_id: nearer, time: 140.4, value: 5.3}
      - {id: 9a8ca47021, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 5.6}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure drac --driving all --top 1000:
      peaks.0.id: a18a337da2
      peaks.0.value: 100.0
      peaks.0.status: counted
      peaks.0.time: 15.0
      peaks.0.since_start: 15.0
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 4.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: 4cc483da91
      peaks.1.value: 100.0
      peaks.1.status: counted
      peaks.1.time: 204.1
      peaks.1.since_start: 204.1
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 3.6
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: afcd0e6c7b
      peaks.2.value: 100.0
      peaks.2.status: counted
      peaks.2.time: 225.0
      peaks.2.since_start: 225.0
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 4.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 15d22d5332
      left_out.0.value: 100.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: e468022bb1
      left_out.1.value: 13.2158792
      left_out.1.status: set aside
      left_out.1.time: 96.7
      left_out.1.since_start: 96.7
      left_out.1.ego_speed: 14.6086339
      left_out.1.object_id: 28897ced7be3574028897ced7be35740
      left_out.1.distance: 12.709082
      left_out.2.id: 287ad9ca75
      left_out.2.value: 9.98381345
      left_out.2.status: set aside
      left_out.2.time: 644.0
      left_out.2.since_start: 644.0
      left_out.2.ego_speed: 12.8320421
      left_out.2.object_id: 326ad8bff6198440326ad8bff6198440
      left_out.2.distance: 12.8814134
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: a18a337da2, status: counted, object_id: hit, time: 15.0, value: 100.0}
      - {id: 4cc483da91, status: counted, object_id: after_takeover, time: 204.1, value: 100.0}
      - {id: afcd0e6c7b, status: counted, object_id: by_driver, time: 225.0, value: 100.0}
      - {id: 9c068b3c84, status: counted, object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.8, value: 100.0}
      - {id: 8c94461af7, status: counted, object_id: near_driver, time: 297.0, value: 5.0}
      - {id: ef24745294, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 200.5, value: 3.4032591085303183}
      - {id: e87a6cdb91, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1298.2, value: 1.9868600458732513}
      - {id: 24f64739dd, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2119.4, value: 1.8238727407627902}
      - {id: e0e172aad0, status: counted, object_id: 276914e5c82631c41300000000000000, time: 380.1, value: 1.3817225932845592}
      - {id: 8f060784fd, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 354.0, value: 1.072073690600709}
      - {id: d63434ebe8, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2045.4, value: 1.0060685878323872}
      - {id: 5c9b1882a1, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1026.7, value: 0.8404962338265372}
      - {id: faf15071eb, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 727.3, value: 0.7409275241521053}
      - {id: 5b072ff7ef, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 621.7, value: 0.6409872603873658}
      - {id: 4483cc2f87, status: counted, object_id: ae2e8ddc67bba3df0600000000000000, time: 103.1, value: 0.6336931905823159}
      - {id: 7416532de9, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.5, value: 0.48481710852419435}
      - {id: 2c0cd01081, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 834.1, value: 0.4235202857453952}
      - {id: f589e8e5ae, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 22.9, value: 0.3904422951778635}
      - {id: fddbfb1c18, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1198.6, value: 0.3678774714428217}
      - {id: e0a00e8114, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 486.7, value: 0.32974551412111747}
      - {id: fd428b3057, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.7, value: 0.3287636088131989}
      - {id: 970ba0f130, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 481.7, value: 0.32146950791157886}
      - {id: 7803e7282c, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 879.4, value: 0.3204416647678619}
      - {id: 3c4fb0296e, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1623.6, value: 0.31339004533208514}
      - {id: 1b7da5e8af, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 282.0, value: 0.2587696535098579}
      - {id: 152e6c2179, status: counted, object_id: 378219b731940d6a6300000000000000, time: 1660.0, value: 0.2474482686555547}
      - {id: 56622d9c31, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1104.9, value: 0.23769819848646775}
      - {id: 4be97326e9, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2003.6, value: 0.23711261533598496}
      - {id: 7d64add944, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 428.8, value: 0.2111718950280674}
      - {id: a360ac8c02, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1247.3, value: 0.18203665875203137}
      - {id: ef794ffc5f, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 624.7, value: 0.18129497271022096}
      - {id: d38367b61e, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1354.0, value: 0.1678068137280176}
      - {id: 9a29f1b492, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1868.8, value: 0.1565489910478403}
      - {id: d9eef36930, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1771.7, value: 0.15572403604953722}
      - {id: 1cf68e7109, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1561.0, value: 0.152592445180042}
      - {id: 5b163d2486, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1157.6, value: 0.13400993128652666}
      - {id: b3930be2cc, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 233.1, value: 0.12349838074120813}
      - {id: 7b2c9ac680, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 80.1, value: 0.1218303182644533}
      - {id: d362b4fc10, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1508.2, value: 0.10473886735518304}
      - {id: 3cea6b34e6, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 955.5, value: 0.09427188725873369}
      - {id: 036600262d, status: counted, object_id: '00000000000000000000000000000000', time: 2.0, value: 0.08465815425990647}
      - {id: 32d719a642, status: counted, object_id: 793a8708616b8de40d00000000000000, time: 274.0, value: 0.06203803917273176}
      - {id: 6a38e71771, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 923.9, value: 0.05660255178398441}
      - {id: cea40785af, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 4.4, value: 0.054448090216490545}
      - {id: 19461a60c1, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 580.9, value: 0.04410681531658428}
      - {id: da4bf6fa2b, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 153.9, value: 0.038176967829078985}
      - {id: 027875fcfb, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1815.1, value: 0.025987443734934466}
      - {id: 5ce4ee23d1, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1466.2, value: 0.024379730607491004}
      - {id: 8ded28f5f8, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1395.9, value: 0.022166447633655856}
      - {id: 81906f4ed3, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1967.0, value: 0.01721884420949079}
      - {id: 097883c008, status: counted, object_id: da5d758c4c7b4af32200000000000000, time: 792.2, value: 0.013103250097746431}
      - {id: 1fc6e489ee, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 663.1, value: 0.010691648541055327}
      - {id: 6b86cc7805, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 702.8, value: 0.009792815206153818}
      - {id: 1b06be6bdd, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 307.0, value: 0.005637872003966354}
      - {id: 58383f3af5, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 671.2, value: 0.004222747022002384}
      - {id: 7af2898845, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 521.2, value: 0.0012102863487876607}
      left_out:
      - {id: 15d22d5332, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 100.0}
      - {id: e468022bb1, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 13.215879190214928}
      - {id: 287ad9ca75, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 9.983813450546254}
      - {id: d0f8f233eb, status: excluded, reason: a ghost, object_id: ghost, time: 165.0, value: 7.50000000000007}
      - {id: 24788ced8f, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 6.207954231719971}
      - {id: f82d38a928, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 5.555555555555555}
      - {id: b0e930d52e, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 1.2903225806451624}
      - {id: a2d3820672, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 1.0752688172043012}
      - {id: 04124fe5f4, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 0.8928571428571429}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure stn --driving all --top 1000:
      peaks.0.id: 6c1793d902
      peaks.0.value: 10.0
      peaks.0.status: counted
      peaks.0.time: 14.9
      peaks.0.since_start: 14.9
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: hit
      peaks.0.distance: 5.5
      peaks.0.without.verdict: no reliable fit
      peaks.1.id: f6130d6de6
      peaks.1.value: 10.0
      peaks.1.status: counted
      peaks.1.time: 203.9
      peaks.1.since_start: 203.9
      peaks.1.ego_speed: 20.0
      peaks.1.object_id: after_takeover
      peaks.1.distance: 5.2
      peaks.1.without.verdict: no reliable fit
      peaks.2.id: 8fcd89445c
      peaks.2.value: 10.0
      peaks.2.status: counted
      peaks.2.time: 224.9
      peaks.2.since_start: 224.9
      peaks.2.ego_speed: 20.0
      peaks.2.object_id: by_driver
      peaks.2.distance: 5.5
      peaks.2.without.verdict: no reliable fit
      left_out.0.id: 6c67aa9c0c
      left_out.0.value: 10.0
      left_out.0.status: set aside
      left_out.0.time: 70.0
      left_out.0.since_start: 70.0
      left_out.0.ego_speed: 20.0
      left_out.0.object_id: brief
      left_out.0.distance: 4.6
      left_out.1.id: 6dd40601e7
      left_out.1.value: 1.69762392
      left_out.1.status: set aside
      left_out.1.time: 96.7
      left_out.1.since_start: 96.7
      left_out.1.ego_speed: 14.6086339
      left_out.1.object_id: 28897ced7be3574028897ced7be35740
      left_out.1.distance: 12.709082
      left_out.2.id: 432719cddf
      left_out.2.value: 1.25565386
      left_out.2.status: set aside
      left_out.2.time: 644.0
      left_out.2.since_start: 644.0
      left_out.2.ego_speed: 12.8320421
      left_out.2.object_id: 326ad8bff6198440326ad8bff6198440
      left_out.2.distance: 12.8814134
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: 6c1793d902, status: counted, object_id: hit, time: 14.9, value: 10.0}
      - {id: f6130d6de6, status: counted, object_id: after_takeover, time: 203.9, value: 10.0}
      - {id: 8fcd89445c, status: counted, object_id: by_driver, time: 224.9, value: 10.0}
      - {id: d25df39adb, status: counted, object_id: 13edbe8b95261c3a88680818cace44a4, time: 1.6, value: 10.0}
      - {id: dd158daf8f, status: counted, object_id: nearer, time: 145.0, value: 1.166180758017493}
      - {id: 9ae2369340, status: counted, object_id: near_driver, time: 297.0, value: 0.5714285714285714}
      - {id: 95872aa7f5, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 379.1, value: 0.12158792229956221}
      - {id: 7ecb450a46, status: counted, object_id: 93df3370010b55296f00000000000000, time: 2119.5, value: 0.11038538590181587}
      - {id: a0f25b458c, status: counted, object_id: 7e005bd37c0403341600000000000000, time: 354.1, value: 0.08766757327594307}
      - {id: 55cd1d8736, status: counted, object_id: 5c5d1ab9cf7647bf0c00000000000000, time: 199.1, value: 0.08571414510389964}
      - {id: fc11bf94aa, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1297.6, value: 0.04111447834768499}
      - {id: cab0a76b96, status: counted, object_id: 4ed228ca914d62882600000000000000, time: 1025.7, value: 0.0371439027789273}
      - {id: 5e6f30da59, status: counted, object_id: 490c55ff75b4ec381d00000000000000, time: 620.1, value: 0.028997676975029387}
      - {id: d1a75021ba, status: counted, object_id: ae2e8ddc67bba3df0600000000000000, time: 101.7, value: 0.027975273149972685}
      - {id: 867de63103, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 726.3, value: 0.026573909339541752}
      - {id: ab716ed20b, status: counted, object_id: 579746eeb3ddd16f0300000000000000, time: 21.3, value: 0.019148031315028496}
      - {id: b0b95d0bf6, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 415.7, value: 0.018860056059802965}
      - {id: 4268b6b663, status: counted, object_id: 9218aafeeb68d9713a00000000000000, time: 1352.4, value: 0.015703726304903316}
      - {id: ef32d58ede, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 578.7, value: 0.014063163651375827}
      - {id: c548d52ec4, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 622.2, value: 0.011181825058466375}
      - {id: e91510b523, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1198.5, value: 0.010851693478332983}
      - {id: d5968a45c1, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1622.5, value: 0.010392059343388438}
      - {id: 82d7148b32, status: counted, object_id: 0a8ca7953732eb9e1200000000000000, time: 479.9, value: 0.0103250807894951}
      - {id: 76fc9442a1, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 834.1, value: 0.010269940386380374}
      - {id: 3c8d4c462c, status: counted, object_id: 05c6d3ca1b99754f0900000000000000, time: 279.7, value: 0.010049466069441668}
      - {id: 88fea1d9ef, status: counted, object_id: 59255ad1de21c9de6d00000000000000, time: 2044.2, value: 0.008272064765101509}
      - {id: deed9efad7, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1867.3, value: 0.0066976494686185285}
      - {id: b06e6be549, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1674.8, value: 0.006636044204474168}
      - {id: 4fc1be42f4, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 430.2, value: 0.006599404454891973}
      - {id: '3757339697', status: counted, object_id: 793a8708616b8de40d00000000000000, time: 194.8,
        value: 0.00542040205438817}
      - {id: a2c41b079a, status: counted, object_id: a7f7829b706f2b679300000000000000, time: 2086.2, value: 0.00525740819141303}
      - {id: 644cd26966, status: counted, object_id: aff5164e7d5d1f973b00000000000000, time: 1103.9, value: 0.00458737807525046}
      - {id: 356a741813, status: counted, object_id: b8ba34729fed8e7e1800000000000000, time: 486.8, value: 0.0042299375613894415}
      - {id: b8a2eddea7, status: counted, object_id: '00000000000000000000000000000000', time: 2.2, value: 0.004161299615648871}
      - {id: 165717ed60, status: counted, object_id: 236aca8bc22f372c3f00000000000000, time: 1560.5, value: 0.0033294099680867104}
      - {id: 843ddd2172, status: counted, object_id: 6c761f8b38e423655c00000000000000, time: 1157.7, value: 0.0030778967649154596}
      - {id: f5d7cb0066, status: counted, object_id: 97de7dc907024fc14300000000000000, time: 955.1, value: 0.002865650040531901}
      - {id: 6809b04621, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 2002.9, value: 0.0028549230681319125}
      - {id: 522b7cc5cf, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 878.7, value: 0.0025185735536665467}
      - {id: 430143a0ff, status: counted, object_id: 7a01117a760d099c4200000000000000, time: 1247.1, value: 0.002507493678145727}
      - {id: 13ee2d973c, status: counted, object_id: cb0bfa2bf9afe9040700000000000000, time: 77.0, value: 0.0024898943522302717}
      - {id: 983ae75207, status: counted, object_id: 9617f457f25fd3090e00000000000000, time: 256.8, value: 0.001238844321031067}
      - {id: fdb6c48102, status: counted, object_id: 713cf355547d99b46500000000000000, time: 1774.3, value: 0.001115767307356646}
      - {id: ecdade7d8c, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 153.1, value: 0.0009695600203932011}
      - {id: 8bd5b81e35, status: counted, object_id: 1ddd6c4f91f445250100000000000000, time: 3.3, value: 0.0009222576990724495}
      - {id: 642a4b71cf, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 558.1, value: 0.0005599698432664433}
      - {id: 63a7772b37, status: counted, object_id: bd80083dbb8604ce2100000000000000, time: 923.8, value: 0.0004658575288252227}
      - {id: 59d8a36b62, status: counted, object_id: f40222f4ec1a12388400000000000000, time: 1815.1, value: 0.0004151581398538973}
      - {id: 51771fa08d, status: counted, object_id: 848db80fae3ff43a5400000000000000, time: 1466.3, value: 0.00034675716818537074}
      - {id: e21f372261, status: counted, object_id: 9bddc7220ef948591700000000000000, time: 664.5, value: 0.0003249656596756215}
      - {id: 8dcde1333f, status: counted, object_id: 028e13e32a44f76e6a00000000000000, time: 1959.2, value: 0.000286159894874302}
      - {id: 6b3cb9868c, status: counted, object_id: 36bb8f451cf291b22e00000000000000, time: 699.9, value: 0.00028234585987491274}
      - {id: 56d12a419a, status: counted, object_id: 3f80ad693e82019a0b00000000000000, time: 308.3, value: 0.00018926087508333418}
      - {id: f6bd3fa9de, status: counted, object_id: 6123ee83eb0fbd0e1500000000000000, time: 671.3, value: 3.366980768351792e-05}
      - {id: b39b48d4ab, status: counted, object_id: d0d1cdf614495f541000000000000000, time: 521.2, value: 8.040023162079259e-06}
      - {id: 419557267b, status: counted, object_id: 63b101671654b47d7f00000000000000, time: 1741.6, value: 2.6517430364756897e-06}
      left_out:
      - {id: 6c67aa9c0c, status: set aside, reason: new_track, object_id: brief, time: 70.0, value: 10.0}
      - {id: 6dd40601e7, status: set aside, reason: speed_mismatch, object_id: 28897ced7be3574028897ced7be35740,
        time: 96.7, value: 1.6976239247869827}
      - {id: 432719cddf, status: set aside, reason: speed_mismatch, object_id: 326ad8bff6198440326ad8bff6198440,
        time: 644.0, value: 1.2556538614596133}
      - {id: 7af347b5ef, status: set aside, reason: new_track, object_id: 3ff98c165a257a403ff98c165a257a40,
        time: 418.7, value: 0.8059477714528923}
      - {id: 625190fb27, status: set aside, reason: new_track, object_id: flicker, time: 180.1, value: 0.7054673721340388}
      - {id: 4169ec5538, status: set aside, reason: new_track, object_id: foam, time: 30.4, value: 0.026427497811472883}
      - {id: 29c7b9a1a3, status: set aside, reason: new_track, object_id: by_driver, time: 220.4, value: 0.026427497811472835}
      - {id: 802e9632c1, status: set aside, reason: new_track, object_id: nearer, time: 140.4, value: 0.020342775771754057}
      - {id: 1aa233c4c7, status: set aside, reason: new_track, object_id: near_driver, time: 292.4, value: 0.018221574344023328}
      driving.where: []
      driving.undecided: []
    peaks STORE --measure pet --driving all --top 1000:
      peaks.0.id: d9387167d3
      peaks.0.value: 0.475124175
      peaks.0.status: counted
      peaks.0.time: 260.85
      peaks.0.since_start: 260.85
      peaks.0.ego_speed: 20.0
      peaks.0.object_id: crossing
      peaks.0.distance: 3.8009934
      peaks.0.without.verdict: no reliable fit
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      peaks:
      - {id: d9387167d3, status: counted, object_id: crossing, time: 260.85, value: 0.475124175}
      left_out: []
      driving.where: []
      driving.undecided: []
    rate STORE:
      collisions: 7
      collision_counts.confirmed: 6
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      km: 59.2318348
      searched_km: 59.2318348
      hours: 0.884638889
      simulated: true
      confidence: 0.9
      distance.estimate: 8.46169069
      distance.lower: 4.50496822
      distance.upper: 18.0292673
      methods.counting.estimate: 8.46169069
      methods.counting.lower: 4.50496822
      methods.counting.upper: 18.0292673
      methods.tail.roles.ego.count: 26
      methods.tail.roles.ego.least: -0.772760445
      methods.tail.roles.ego.scale: 3.19167742
      methods.tail.roles.follower.count: 7
      methods.tail.roles.follower.least: -0.655158769
      methods.tail.roles.follower.scale: 5.44571656
      methods.tail.roles.merging.count: 66
      methods.tail.roles.merging.least: 0.0
      methods.tail.roles.merging.scale: 0.497401418
      methods.tail.roles.crossing.count: 1
      methods.tail.roles.crossing.least: 0.550000258
      methods.tail.roles.crossing.scale: 3.44999974
      methods.replay.demands: 26
      methods.replay.cues: 29
      methods.replay.unseen_length: 19.2
      methods.replay.law.lapses: 10
      methods.replay.law.longest: 4.8
      methods.replay.law.longer.0.seconds: 0.5
      methods.replay.law.longer.0.seen: 6.0
      methods.replay.law.longer.0.fitted: 6.0
      methods.replay.law.longer.1.seconds: 1.0
      methods.replay.law.longer.1.seen: 6.0
      methods.replay.law.longer.1.fitted: 6.0
      methods.replay.law.longer.2.seconds: 2.0
      methods.replay.law.longer.2.seen: 6.0
      methods.replay.law.longer.2.fitted: 6.0
      methods.replay.follower.demands: 7
      methods.replay.follower.cues: 4
      methods.perception.lower: 128.464935
      methods.perception.most: 0.461073949
      methods.perception.beyond: 0.0
      methods.perception.compared_hours: 0.199972222
      methods.perception.per_hour: 0.0
      methods.perception.law.lapses: 0
      methods.perception.law.longest: 0.0
      methods.perception.law.longer.0.seconds: 0.5
      methods.perception.law.longer.0.seen: 0.0
      methods.perception.law.longer.0.fitted: 0.0
      methods.perception.law.longer.1.seconds: 1.0
      methods.perception.law.longer.1.seen: 0.0
      methods.perception.law.longer.1.fitted: 0.0
      methods.perception.law.longer.2.seconds: 2.0
      methods.perception.law.longer.2.seen: 0.0
      methods.perception.law.longer.2.fitted: 0.0
      methods.perception.mtbf.lower: 7.16272209
      margins.braking: 4.91
      margins.least: -0.772760445
      margins.demands.ego: 26
      margins.demands.follower: 7
      margins.demands.gap: 67
      margins.blackouts.0.seconds: 0.5
      margins.blackouts.0.demands: 4
      margins.blackouts.0.share: 0.00238641002
      margins.blackouts.1.seconds: 1.0
      margins.blackouts.1.demands: 4
      margins.blackouts.1.share: 0.00288881213
      margins.blackouts.2.seconds: 2.0
      margins.blackouts.2.demands: 6
      margins.blackouts.2.share: 0.00452161899
      types.rear-end.estimate: 9.87197247
      types.rear-end.lower: 5.00167674
      types.rear-end.upper: 22.6680064
      types.rear-end.collisions: 6
      types.struck from behind.lower: 19.7720722
      types.struck from behind.collisions: 0
      types.side.estimate: 59.2318348
      types.side.lower: 12.4859879
      types.side.upper: 1154.76761
      types.side.collisions: 1
      types.crossing.lower: 19.7720722
      types.crossing.collisions: 0
      types.head-on.lower: 19.7720722
      types.head-on.collisions: 0
      types.reversing.lower: 19.7720722
      types.reversing.collisions: 0
      to_blame.estimate: 8.46169069
      to_blame.lower: 4.50496822
      to_blame.upper: 18.0292673
      to_blame.collisions: 7
      rear_end_to_blame.estimate: 9.87197247
      rear_end_to_blame.lower: 5.00167674
      rear_end_to_blame.upper: 22.6680064
      rear_end_to_blame.collisions: 6
      humans.any.km: 343876.923
      humans.rear-end, to blame.km: 3850000.0
      tightest.0.id: 9e61a928ec
      tightest.0.margin: -0.772760445
      tightest.0.reserve: -0.772760445
      tightest.0.ego_speed: 20.0
      tightest.0.object_id: 13edbe8b95261c3a88680818cace44a4
      tightest.0.time: 2.1
      tightest.0.since_start: 2.1
      tightest.0.lower_without: 4.50496822
      tightest.1.id: 1960f39a87
      tightest.1.margin: -0.756269558
      tightest.1.reserve: -0.756269558
      tightest.1.ego_speed: 20.0
      tightest.1.object_id: after_takeover
      tightest.1.time: 204.4
      tightest.1.since_start: 204.4
      tightest.1.lower_without: 4.50496822
      tightest.2.id: f00b5c2772
      tightest.2.margin: -0.74429317
      tightest.2.reserve: -0.74429317
      tightest.2.ego_speed: 20.0
      tightest.2.object_id: hit
      tightest.2.time: 15.3
      tightest.2.since_start: 15.3
      tightest.2.lower_without: 4.50496822
      excluded.0.id: f44cb35d6b
      excluded.0.margin: -0.351293682
      excluded.0.reserve: -0.351293682
      excluded.0.ego_speed: 20.0
      excluded.0.object_id: clutter
      excluded.0.time: 92.0
      excluded.0.since_start: 92.0
      driving.where: []
      driving.undecided: []
      methods.replay.by_shape: []
      methods.perception.by_shape: []
      tightest:
      - {id: 9e61a928ec, type: rear-end, object_id: 13edbe8b95261c3a88680818cace44a4, time: 2.1, margin: -0.772760444966058}
      - {id: 1960f39a87, type: rear-end, object_id: after_takeover, time: 204.4, margin: -0.7562695580295734}
      - {id: f00b5c2772, type: rear-end, object_id: hit, time: 15.3, margin: -0.7442931701903917}
      - {id: 925bf8ea86, type: rear-end, object_id: foam, time: 35.2, margin: -0.6816635870629583}
      - {id: 3587f7dedc, type: rear-end, object_id: 3f80ad693e82019a0b00000000000000, time: 377.7, margin: 2.605061685548515}
      - {id: 5908a76a40, type: struck from behind, object_id: after_takeover, time: 204.6, margin: -0.6551587685937688}
      - {id: ab8627ca12, type: struck from behind, object_id: foam, time: 35.4, margin: -0.6276891975480308}
      - {id: 4201b4729c, type: side, object_id: hit, time: 15.5, margin: 0.0}
      - {id: c9049dee69, type: side, object_id: foam, time: 35.4, margin: 0.0}
      - {id: cb6f7283ee, type: rear-end, object_id: after_takeover, time: 199.5}
      - {id: 84b993c573, type: rear-end, object_id: hit, time: 10.5}
      - {id: d714339ee7, type: rear-end, object_id: removed, time: 41.5}
      - {id: 4b26684988, type: struck from behind, object_id: 9bddc7220ef948591700000000000000, time: 476.8}
      excluded:
      - {id: f44cb35d6b, type: rear-end, reason: a false track, object_id: clutter, time: 92.0, margin: -0.3512936824065042}
    rate STORE --driving all:
      collisions: 8
      collision_counts.confirmed: 7
      collision_counts.suspected: 1
      collision_counts.ruled_out: 4
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      km: 60.2518348
      searched_km: 60.2518348
      hours: 0.898805556
      simulated: true
      confidence: 0.9
      distance.estimate: 7.53147935
      distance.lower: 4.17411132
      distance.upper: 15.135523
      methods.counting.estimate: 7.53147935
      methods.counting.lower: 4.17411132
      methods.counting.upper: 15.135523
      methods.tail.roles.ego.count: 27
      methods.tail.roles.ego.least: -0.772760445
      methods.tail.roles.ego.scale: 2.63764564
      methods.tail.roles.follower.count: 8
      methods.tail.roles.follower.least: -0.655158769
      methods.tail.roles.follower.scale: 5.84169674
      methods.tail.roles.merging.count: 67
      methods.tail.roles.merging.least: 0.0
      methods.tail.roles.merging.scale: 0.57003778
      methods.tail.roles.crossing.count: 1
      methods.tail.roles.crossing.least: 0.550000258
      methods.tail.roles.crossing.scale: 3.44999974
      methods.replay.demands: 27
      methods.replay.cues: 30
      methods.replay.unseen_length: 19.2
      methods.replay.law.lapses: 11
      methods.replay.law.longest: 4.8
      methods.replay.law.threshold: 0.15
      methods.replay.law.scale: 2.87064322
      methods.replay.law.shape: 0.0
      methods.replay.law.longer.0.seconds: 0.5
      methods.replay.law.longer.0.seen: 7.0
      methods.replay.law.longer.0.fitted: 7.96694162
      methods.replay.law.longer.1.seconds: 1.0
      methods.replay.law.longer.1.seen: 7.0
      methods.replay.law.longer.1.fitted: 6.69341155
      methods.replay.law.longer.2.seconds: 2.0
      methods.replay.law.longer.2.seen: 7.0
      methods.replay.law.longer.2.fitted: 4.72453767
      methods.replay.follower.demands: 8
      methods.replay.follower.cues: 4
      methods.perception.lower: 121.062119
      methods.perception.most: 0.497693541
      methods.perception.beyond: 0.0
      methods.perception.compared_hours: 0.199972222
      methods.perception.per_hour: 0.0
      methods.perception.law.lapses: 0
      methods.perception.law.longest: 0.0
      methods.perception.law.longer.0.seconds: 0.5
      methods.perception.law.longer.0.seen: 0.0
      methods.perception.law.longer.0.fitted: 0.0
      methods.perception.law.longer.1.seconds: 1.0
      methods.perception.law.longer.1.seen: 0.0
      methods.perception.law.longer.1.fitted: 0.0
      methods.perception.law.longer.2.seconds: 2.0
      methods.perception.law.longer.2.seen: 0.0
      methods.perception.law.longer.2.fitted: 0.0
      methods.perception.mtbf.lower: 7.17122701
      margins.braking: 4.91
      margins.least: -0.772760445
      margins.demands.ego: 27
      margins.demands.follower: 8
      margins.demands.gap: 68
      margins.blackouts.0.seconds: 0.5
      margins.blackouts.0.demands: 5
      margins.blackouts.0.share: 0.0029359953
      margins.blackouts.1.seconds: 1.0
      margins.blackouts.1.demands: 5
      margins.blackouts.1.share: 0.00358500479
      margins.blackouts.2.seconds: 2.0
      margins.blackouts.2.demands: 7
      margins.blackouts.2.share: 0.00550112804
      types.rear-end.estimate: 8.60740498
      types.rear-end.lower: 4.58254589
      types.rear-end.upper: 18.3397398
      types.rear-end.collisions: 7
      types.struck from behind.lower: 20.1125566
      types.struck from behind.collisions: 0
      types.side.estimate: 60.2518348
      types.side.lower: 12.7010024
      types.side.upper: 1174.65325
      types.side.collisions: 1
      types.crossing.lower: 20.1125566
      types.crossing.collisions: 0
      types.head-on.lower: 20.1125566
      types.head-on.collisions: 0
      types.reversing.lower: 20.1125566
      types.reversing.collisions: 0
      to_blame.estimate: 7.53147935
      to_blame.lower: 4.17411132
      to_blame.upper: 15.135523
      to_blame.collisions: 8
      rear_end_to_blame.estimate: 8.60740498
      rear_end_to_blame.lower: 4.58254589
      rear_end_to_blame.upper: 18.3397398
      rear_end_to_blame.collisions: 7
      humans.any.km: 343876.923
      humans.rear-end, to blame.km: 3850000.0
      tightest.0.id: 9e61a928ec
      tightest.0.margin: -0.772760445
      tightest.0.reserve: -0.772760445
      tightest.0.ego_speed: 20.0
      tightest.0.object_id: 13edbe8b95261c3a88680818cace44a4
      tightest.0.time: 2.1
      tightest.0.since_start: 2.1
      tightest.0.lower_without: 4.17411132
      tightest.1.id: 1960f39a87
      tightest.1.margin: -0.756269558
      tightest.1.reserve: -0.756269558
      tightest.1.ego_speed: 20.0
      tightest.1.object_id: after_takeover
      tightest.1.time: 204.4
      tightest.1.since_start: 204.4
      tightest.1.lower_without: 4.17411132
      tightest.2.id: bd6a32ea62
      tightest.2.margin: -0.74429317
      tightest.2.reserve: -0.74429317
      tightest.2.ego_speed: 20.0
      tightest.2.object_id: by_driver
      tightest.2.time: 225.3
      tightest.2.since_start: 225.3
      tightest.2.lower_without: 4.17411132
      excluded.0.id: f44cb35d6b
      excluded.0.margin: -0.351293682
      excluded.0.reserve: -0.351293682
      excluded.0.ego_speed: 20.0
      excluded.0.object_id: clutter
      excluded.0.time: 92.0
      excluded.0.since_start: 92.0
      driving.where: []
      driving.undecided: []
      methods.replay.by_shape: []
      methods.perception.by_shape: []
      tightest:
      - {id: 9e61a928ec, type: rear-end, object_id: 13edbe8b95261c3a88680818cace44a4, time: 2.1, margin: -0.772760444966058}
      - {id: 1960f39a87, type: rear-end, object_id: after_takeover, time: 204.4, margin: -0.7562695580295734}
      - {id: bd6a32ea62, type: rear-end, object_id: by_driver, time: 225.3, margin: -0.7442931701904042}
      - {id: f00b5c2772, type: rear-end, object_id: hit, time: 15.3, margin: -0.7442931701903917}
      - {id: 925bf8ea86, type: rear-end, object_id: foam, time: 35.2, margin: -0.6816635870629583}
      - {id: 5908a76a40, type: struck from behind, object_id: after_takeover, time: 204.6, margin: -0.6551587685937688}
      - {id: ab8627ca12, type: struck from behind, object_id: foam, time: 35.4, margin: -0.6276891975480308}
      - {id: 4201b4729c, type: side, object_id: hit, time: 15.5, margin: 0.0}
      - {id: c9049dee69, type: side, object_id: foam, time: 35.4, margin: 0.0}
      - {id: cb6f7283ee, type: rear-end, object_id: after_takeover, time: 199.5}
      - {id: 84b993c573, type: rear-end, object_id: hit, time: 10.5}
      - {id: 39eb5e318c, type: rear-end, object_id: by_driver, time: 220.5}
      - {id: 4b26684988, type: struck from behind, object_id: 9bddc7220ef948591700000000000000, time: 476.8}
      excluded:
      - {id: f44cb35d6b, type: rear-end, reason: a false track, object_id: clutter, time: 92.0, margin: -0.3512936824065042}
    rate STORE --where build=old:
      collisions: 0
      collision_counts.confirmed: 0
      collision_counts.suspected: 0
      collision_counts.ruled_out: 0
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 0.0
      driving.overlap_km: 0.0
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 0
      km: 53.3004348
      searched_km: 53.3004348
      hours: 0.799944444
      simulated: true
      confidence: 0.9
      distance.lower: 17.7921222
      methods.counting.lower: 17.7921222
      methods.tail.roles.ego.count: 22
      methods.tail.roles.ego.least: 1.51467433
      methods.tail.roles.ego.scale: 1.98602213
      methods.tail.roles.follower.count: 4
      methods.tail.roles.follower.least: 3.49287061
      methods.tail.roles.follower.scale: 3.0559025
      methods.tail.roles.merging.count: 54
      methods.tail.roles.merging.least: 0.993890756
      methods.tail.roles.merging.scale: 0.180991031
      methods.replay.demands: 22
      methods.replay.cues: 24
      methods.replay.unseen_length: 10.0
      methods.replay.law.lapses: 12
      methods.replay.law.longest: 2.15
      methods.replay.law.threshold: 0.1
      methods.replay.law.scale: 0.165969104
      methods.replay.law.shape: 0.85
      methods.replay.law.longer.0.seconds: 0.5
      methods.replay.law.longer.0.seen: 1.0
      methods.replay.law.longer.0.fitted: 1.34723829
      methods.replay.law.longer.1.seconds: 1.0
      methods.replay.law.longer.1.seen: 1.0
      methods.replay.law.longer.1.fitted: 0.657509066
      methods.replay.law.longer.2.seconds: 2.0
      methods.replay.law.longer.2.seen: 1.0
      methods.replay.law.longer.2.fitted: 0.306524461
      methods.replay.follower.demands: 4
      methods.replay.follower.cues: 4
      methods.perception.lower: 155.443553
      methods.perception.most: 0.34289254
      methods.perception.beyond: 0.0
      methods.perception.compared_hours: 0.199972222
      methods.perception.per_hour: 0.0
      methods.perception.law.lapses: 0
      methods.perception.law.longest: 0.0
      methods.perception.law.longer.0.seconds: 0.5
      methods.perception.law.longer.0.seen: 0.0
      methods.perception.law.longer.0.fitted: 0.0
      methods.perception.law.longer.1.seconds: 1.0
      methods.perception.law.longer.1.seen: 0.0
      methods.perception.law.longer.1.fitted: 0.0
      methods.perception.law.longer.2.seconds: 2.0
      methods.perception.law.longer.2.seen: 0.0
      methods.perception.law.longer.2.fitted: 0.0
      methods.perception.mtbf.lower: 6.05274001
      margins.braking: 4.91
      margins.least: 2.54635792
      margins.demands.ego: 22
      margins.demands.follower: 4
      margins.demands.gap: 54
      margins.blackouts.0.seconds: 0.5
      margins.blackouts.0.demands: 0
      margins.blackouts.0.share: 0.0
      margins.blackouts.1.seconds: 1.0
      margins.blackouts.1.demands: 0
      margins.blackouts.1.share: 0.0
      margins.blackouts.2.seconds: 2.0
      margins.blackouts.2.demands: 2
      margins.blackouts.2.share: 0.00076394194
      types.rear-end.lower: 17.7921222
      types.rear-end.collisions: 0
      types.struck from behind.lower: 17.7921222
      types.struck from behind.collisions: 0
      types.side.lower: 17.7921222
      types.side.collisions: 0
      types.crossing.lower: 17.7921222
      types.crossing.collisions: 0
      types.head-on.lower: 17.7921222
      types.head-on.collisions: 0
      types.reversing.lower: 17.7921222
      types.reversing.collisions: 0
      to_blame.lower: 17.7921222
      to_blame.collisions: 0
      rear_end_to_blame.lower: 17.7921222
      rear_end_to_blame.collisions: 0
      humans.any.km: 343876.923
      humans.rear-end, to blame.km: 3850000.0
      tightest.0.id: 3587f7dedc
      tightest.0.margin: 2.60506169
      tightest.0.reserve: 1.51467433
      tightest.0.ego_speed: 10.1887718
      tightest.0.object_id: 3f80ad693e82019a0b00000000000000
      tightest.0.time: 377.7
      tightest.0.since_start: 377.7
      tightest.0.lower_without: 17.7921222
      tightest.1.id: 8bd53d1b16
      tightest.1.margin: 2.54635792
      tightest.1.reserve: 1.70450268
      tightest.1.ego_speed: 12.6021264
      tightest.1.object_id: 93df3370010b55296f00000000000000
      tightest.1.time: 2118.6
      tightest.1.since_start: 2118.6
      tightest.1.lower_without: 17.7921222
      tightest.2.id: 930b801b52
      tightest.2.margin: 3.21285267
      tightest.2.reserve: 2.47810941
      tightest.2.ego_speed: 17.3476448
      tightest.2.object_id: 05c6d3ca1b99754f0900000000000000
      tightest.2.time: 195.1
      tightest.2.since_start: 195.1
      tightest.2.lower_without: 17.7921222
      driving.undecided: []
      methods.replay.by_shape: []
      methods.perception.by_shape: []
      tightest:
      - {id: 3587f7dedc, type: rear-end, object_id: 3f80ad693e82019a0b00000000000000, time: 377.7, margin: 2.605061685548515}
      - {id: 8bd53d1b16, type: rear-end, object_id: 93df3370010b55296f00000000000000, time: 2118.6, margin: 2.546357918016515}
      - {id: 930b801b52, type: rear-end, object_id: 05c6d3ca1b99754f0900000000000000, time: 195.1, margin: 3.2128526720225157}
      - {id: dad3cfa2db, type: rear-end, object_id: 7e005bd37c0403341600000000000000, time: 353.0, margin: 4.459218790442584}
      - {id: 93ff4ead51, type: rear-end, object_id: b8ba34729fed8e7e1800000000000000, time: 484.6, margin: 3.1725955992081185}
      - {id: 44689fd93f, type: struck from behind, object_id: 276914e5c82631c41300000000000000, time: 379.6,
        margin: 5.115607380662675}
      - {id: 75f1fb234a, type: struck from behind, object_id: 89538cdac9d8698a5d00000000000000, time: 2148.4,
        margin: 5.737499304328507}
      - {id: a42b1bc555, type: side, object_id: 4ed228ca914d62882600000000000000, time: 1046.0, margin: 0.9938907557836814}
      - {id: ac0c538e39, type: side, object_id: 9bddc7220ef948591700000000000000, time: 462.6, margin: 1.104886604825694}
      - {id: e5dc123cda, type: rear-end, object_id: f40222f4ec1a12388400000000000000, time: 1864.4}
      - {id: eb15fff22a, type: rear-end, object_id: bd80083dbb8604ce2100000000000000, time: 828.7}
      - {id: e59835376d, type: rear-end, object_id: 9617f457f25fd3090e00000000000000, time: 414.0}
      - {id: 4b26684988, type: struck from behind, object_id: 9bddc7220ef948591700000000000000, time: 476.8}
      excluded: []
    evt STORE --where build=old:
      collisions: 0
      collision_counts.confirmed: 0
      collision_counts.suspected: 0
      collision_counts.ruled_out: 0
      collision_counts.searched: true
      collision_counts.unsearched_recordings: 0
      collision_counts.unmatched_decisions: 0
      collision_counts.other_driving: 0
      driving.left_out_km: 0.0
      driving.no_mode_km: 0.0
      driving.overlap_km: 0.0
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 0
      collisions_unseen: 0
      simulated: true
      km: 53.3004348
      hours: 0.799944444
      set_aside: 6
      excluded: 1
      restored: 0
      critical_set_aside: 2
      critical_excluded: 0
      unmatched_reviews: 0
      peaks: 43
      exposure: 53.3004348
      critical: 1.0
      confidence: 0.9
      verdict: no reliable fit
      threshold: 0.169655268
      exceedances: 13
      shape: -1.0
      scale: 0.194781876
      observed: 0
      counting.lower: 17.7921222
      driving.undecided: []
    compare STORE --by build:
      baseline_given: false
      near_miss: 0.5
      confidence: 0.9
      interval_confidence: 0.95
      simulated: true
      groups.0.recordings: 2
      groups.0.km: 53.3004348
      groups.0.hours: 0.799944444
      groups.0.collisions.events: 0
      groups.0.collisions.km: 53.3004348
      groups.0.collisions.per_1000_km: 0.0
      groups.0.takeovers.km: 0.0
      groups.0.near_misses.events: 0
      groups.0.near_misses.km: 53.3004348
      groups.0.near_misses.per_1000_km: 0.0
      groups.0.speeds.0.from_kmh: 10
      groups.0.speeds.0.to_kmh: 20
      groups.0.speeds.0.km: 0.0524747306
      groups.0.speeds.0.hours: 0.00344444444
      groups.0.speeds.1.from_kmh: 20
      groups.0.speeds.1.to_kmh: 30
      groups.0.speeds.1.km: 0.168153184
      groups.0.speeds.1.hours: 0.00638888889
      groups.0.speeds.2.from_kmh: 30
      groups.0.speeds.2.to_kmh: 40
      groups.0.speeds.2.km: 2.37565319
      groups.0.speeds.2.hours: 0.0645833333
      groups.1.recordings: 2
      groups.1.km: 5.578
      groups.1.hours: 0.0774722222
      groups.1.collisions.events: 6
      groups.1.collisions.km: 5.578
      groups.1.collisions.per_1000_km: 1075.65436
      groups.1.takeovers.events: 2
      groups.1.takeovers.km: 5.578
      groups.1.takeovers.per_1000_km: 358.551452
      groups.1.near_misses.events: 7
      groups.1.near_misses.km: 5.578
      groups.1.near_misses.per_1000_km: 1254.93008
      groups.1.speeds.0.from_kmh: 70
      groups.1.speeds.0.to_kmh: 80
      groups.1.speeds.0.km: 5.578
      groups.1.speeds.0.hours: 0.0774722222
      groups.1.comparison.verdict: withheld
      groups.1.comparison.collisions.ratio.lower: 0.974082723
      groups.1.comparison.collisions.crude_ratio.lower: 11.2508515
      groups.1.comparison.collisions.widening: 1.0
      groups.1.comparison.collisions.baseline.events: 0
      groups.1.comparison.collisions.baseline.km: 5.92939237
      groups.1.comparison.collisions.baseline.unmatched_events: 0
      groups.1.comparison.collisions.baseline.unmatched_share: 0.888755272
      groups.1.comparison.collisions.group.events: 5
      groups.1.comparison.collisions.group.km: 5.578
      groups.1.comparison.collisions.group.unmatched_events: 1
      groups.1.comparison.collisions.group.unmatched_share: 0.0
      groups.1.comparison.collisions.needed.0.ratio: 2.0
      groups.1.comparison.collisions.needed.0.at_least: false
      groups.1.comparison.collisions.needed.0.km: 56.9772778
      groups.1.comparison.collisions.needed.0.hours: 0.775163399
      groups.1.comparison.collisions.needed.0.more_km.0: 51.0478855
      groups.1.comparison.collisions.needed.0.more_km.1: 51.3992778
      groups.1.comparison.collisions.needed.0.more_hours.0: 0.694495313
      groups.1.comparison.collisions.needed.0.more_hours.1: 0.69927593
      groups.1.comparison.collisions.needed.1.ratio: 0.5
      groups.1.comparison.collisions.needed.1.at_least: false
      groups.1.comparison.collisions.needed.1.km: 113.954556
      groups.1.comparison.collisions.needed.1.hours: 1.5503268
      groups.1.comparison.collisions.needed.1.more_km.0: 108.025163
      groups.1.comparison.collisions.needed.1.more_km.1: 108.376556
      groups.1.comparison.collisions.needed.1.more_hours.0: 1.46965871
      groups.1.comparison.collisions.needed.1.more_hours.1: 1.47443933
      groups.1.comparison.takeovers.baseline.events: 0
      groups.1.comparison.takeovers.baseline.km: 0.0
      groups.1.comparison.takeovers.baseline.unmatched_events: 0
      groups.1.comparison.takeovers.baseline.unmatched_share: 1.0
      groups.1.comparison.takeovers.group.events: 0
      groups.1.comparison.takeovers.group.km: 0.0
      groups.1.comparison.takeovers.group.unmatched_events: 2
      groups.1.comparison.takeovers.group.unmatched_share: 1.0
      groups.1.comparison.near_misses.ratio.lower: 1.25159792
      groups.1.comparison.near_misses.crude_ratio.lower: 13.7723863
      groups.1.comparison.near_misses.widening: 1.0
      groups.1.comparison.near_misses.baseline.events: 0
      groups.1.comparison.near_misses.baseline.km: 5.92939237
      groups.1.comparison.near_misses.baseline.unmatched_events: 0
      groups.1.comparison.near_misses.baseline.unmatched_share: 0.888755272
      groups.1.comparison.near_misses.group.events: 6
      groups.1.comparison.near_misses.group.km: 5.578
      groups.1.comparison.near_misses.group.unmatched_events: 1
      groups.1.comparison.near_misses.group.unmatched_share: 0.0
      untagged.recordings: 2
      untagged.km: 0.3534
      untagged.hours: 0.00722222222
      untagged.collisions: 1
      other_driving_collisions: 1
      driving.left_out_km: 1.02
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      driving.where: []
      driving.undecided: []
    mtbf STORE:
      kappa: 0.227753396
      kappas.type1.estimate: 0.0010031348
      kappas.type1.lower: 5.76914896e-05
      kappas.type1.upper: 0.186709353
      kappas.type2.estimate: 0.227753396
      kappas.type2.lower: 0.134693634
      kappas.type2.upper: 0.366661987
      mtbf_hours: 0.106976637
      is_bound: true
      lower_hours: 0.106976637
      confidence: 0.9
      human_mtbf_hours: 126526.527
      branches.0.probability: 0.0147962382
      branches.0.situation.estimate: 0.0
      branches.0.situation.lower: 0.0
      branches.0.situation.upper: 0.488620243
      branches.0.errors_per_hour.estimate: 0.0
      branches.0.errors_per_hour.lower: 0.0
      branches.0.errors_per_hour.upper: 1047.05206
      branches.0.collision: 1.0
      branches.0.failures_per_hour: 0.0
      branches.0.leaves.0.probability: 1.0
      branches.0.leaves.0.collision: 1.0
      branches.1.probability: 0.0147962382
      branches.1.situation.estimate: 0.228813559
      branches.1.situation.lower: 0.119879356
      branches.1.situation.upper: 0.374059005
      branches.1.errors_per_hour.estimate: 0.0
      branches.1.errors_per_hour.lower: 0.0
      branches.1.errors_per_hour.upper: 1047.05206
      branches.1.collision: 1.0
      branches.1.failures_per_hour: 0.0
      branches.1.leaves.0.probability: 1.0
      branches.1.leaves.0.collision: 1.0
      branches.2.probability: 0.532831766
      branches.2.situation.estimate: 0.0
      branches.2.situation.lower: 0.0
      branches.2.situation.upper: 0.328214819
      branches.2.errors_per_hour.estimate: 7.37856118
      branches.2.errors_per_hour.lower: 0.378470711
      branches.2.errors_per_hour.upper: 35.0028946
      branches.2.collision: 1.0
      branches.2.failures_per_hour: 0.0
      branches.2.leaves.0.probability: 1.0
      branches.2.leaves.0.collision: 1.0
      requirements.0.mtbf_hours: 10000.0
      requirements.0.human: false
      requirements.0.type1.estimate: 0.0996875
      requirements.0.type1.lower: 0.000535591808
      requirements.0.type1.upper: 1.73335791
      requirements.0.type2.estimate: 0.000439071389
      requirements.0.type2.lower: 0.000272730754
      requirements.0.type2.upper: 0.000742425584
      requirements.1.mtbf_hours: 100000.0
      requirements.1.human: false
      requirements.1.type1.estimate: 0.00996875
      requirements.1.type1.lower: 5.35591808e-05
      requirements.1.type1.upper: 0.173335791
      requirements.1.type2.estimate: 4.39071389e-05
      requirements.1.type2.lower: 2.72730754e-05
      requirements.1.type2.upper: 7.42425584e-05
      requirements.2.mtbf_hours: 126526.527
      requirements.2.human: true
      requirements.2.type1.estimate: 0.00787878263
      requirements.2.type1.lower: 4.23303969e-05
      requirements.2.type1.upper: 0.136995613
      requirements.2.type2.estimate: 3.47019239e-05
      requirements.2.type2.lower: 2.15552233e-05
      requirements.2.type2.upper: 5.86774651e-05
      hours: 0.898805556
      compared_hours: 0.199972222
      covered: 0.739407238
      severe.type1.episodes: 1
      severe.type1.frames: 12
      severe.type1.per_hour.estimate: 5.00069454
      severe.type1.per_hour.lower: 0.256502097
      severe.type1.per_hour.upper: 23.7226174
      severe.type2.episodes: 0
      severe.type2.frames: 0
      severe.type2.per_hour.estimate: 0.0
      severe.type2.per_hour.lower: 0.0
      severe.type2.per_hour.upper: 14.980742
      severe_left_out: 0
      ranges.0.used: true
      ranges.0.hours: 0.00983333333
      ranges.0.compared_hours: 0.00286111111
      ranges.0.blocks: 6
      ranges.0.severe_episodes: 0
      ranges.0.converged: false
      ranges.0.situations.braking: 0.0621468927
      ranges.0.situations.accelerating: 0.155367232
      ranges.0.situations.steady: 0.011299435
      ranges.0.situations.follower: 0.0
      ranges.1.used: true
      ranges.1.hours: 0.354111111
      ranges.1.compared_hours: 0.135527778
      ranges.1.blocks: 11
      ranges.1.severe_episodes: 1
      ranges.1.converged: false
      ranges.1.situations.braking: 0.0363194227
      ranges.1.situations.accelerating: 0.0158456228
      ranges.1.situations.steady: 0.307420772
      ranges.1.situations.follower: 0.0
      ranges.2.used: true
      ranges.2.hours: 0.300638889
      ranges.2.compared_hours: 0.0615833333
      ranges.2.blocks: 13
      ranges.2.severe_episodes: 0
      ranges.2.converged: false
      ranges.2.situations.braking: 0.00886999908
      ranges.2.situations.accelerating: 0.00120114571
      ranges.2.situations.steady: 0.062367181
      ranges.2.situations.follower: 0.00221749977
      convergence.converged: false
      convergence.speed_drift: 0.533830464
      convergence.course.0.0: 0.00661111111
      convergence.course.0.1: 0.655462185
      convergence.course.1.0: 0.0899444444
      convergence.course.1.1: 0.470043237
      convergence.course.2.0: 0.173277778
      convergence.course.2.1: 0.385379929
      independence.episodes: 1
      independence.dangerous: 0
      independence.expected: 0.0
      independence.p: 1.0
      independence.holds: true
      independence.lower_hours_without: 0.0363525225
      simulated: true
      unsurveyed: 0
      model.profiles.recorded.probability: 1.0
      model.profiles.recorded.speeds.0-30.probability: 0.0147962382
      model.profiles.recorded.speeds.0-30.braking: 0.0621468927
      model.profiles.recorded.speeds.0-30.accelerating: 0.155367232
      model.profiles.recorded.speeds.0-30.steady: 0.011299435
      model.profiles.recorded.speeds.0-30.follower: 0.0
      model.profiles.recorded.speeds.0-30.lead_speeds.0-30: 1.0
      model.profiles.recorded.speeds.0-30.samples.type1: 4.46695658
      model.profiles.recorded.speeds.0-30.samples.type2: 35.4
      model.profiles.recorded.speeds.0-30.errors.type1.count: 0
      model.profiles.recorded.speeds.0-30.errors.type1.episodes: 0
      model.profiles.recorded.speeds.0-30.errors.type1.hours: 0.00286111111
      model.profiles.recorded.speeds.0-30.errors.type2.count: 0
      model.profiles.recorded.speeds.0-30.errors.type2.episodes: 0
      model.profiles.recorded.speeds.0-30.errors.type2.hours: 0.00286111111
      model.profiles.recorded.speeds.30-60.probability: 0.532831766
      model.profiles.recorded.speeds.30-60.braking: 0.0363194227
      model.profiles.recorded.speeds.30-60.accelerating: 0.0158456228
      model.profiles.recorded.speeds.30-60.steady: 0.307420772
      model.profiles.recorded.speeds.30-60.follower: 0.0
      model.profiles.recorded.speeds.30-60.lead_speeds.0-30: 0.0333769634
      model.profiles.recorded.speeds.30-60.lead_speeds.30-60: 0.966623037
      model.profiles.recorded.speeds.30-60.samples.type1: 7.53043442
      model.profiles.recorded.speeds.30-60.samples.type2: 43.5758162
      model.profiles.recorded.speeds.30-60.errors.type1.count: 1
      model.profiles.recorded.speeds.30-60.errors.type1.episodes: 1
      model.profiles.recorded.speeds.30-60.errors.type1.hours: 0.135527778
      model.profiles.recorded.speeds.30-60.errors.type1.durations.1-2: 1.0
      model.profiles.recorded.speeds.30-60.errors.type2.count: 0
      model.profiles.recorded.speeds.30-60.errors.type2.episodes: 0
      model.profiles.recorded.speeds.30-60.errors.type2.hours: 0.135527778
      model.profiles.recorded.speeds.60-80.probability: 0.452371996
      model.profiles.recorded.speeds.60-80.braking: 0.00886999908
      model.profiles.recorded.speeds.60-80.accelerating: 0.00120114571
      model.profiles.recorded.speeds.60-80.steady: 0.062367181
      model.profiles.recorded.speeds.60-80.follower: 0.00221749977
      model.profiles.recorded.speeds.60-80.lead_speeds.0-30: 0.239795918
      model.profiles.recorded.speeds.60-80.lead_speeds.30-60: 0.651785714
      model.profiles.recorded.speeds.60-80.lead_speeds.60-80: 0.108418367
      model.profiles.recorded.speeds.60-80.samples.type1: 472.663806
      model.profiles.recorded.speeds.60-80.samples.type2: 26.4894899
      model.profiles.recorded.speeds.60-80.errors.type1.count: 0
      model.profiles.recorded.speeds.60-80.errors.type1.episodes: 0
      model.profiles.recorded.speeds.60-80.errors.type1.hours: 0.0615833333
      model.profiles.recorded.speeds.60-80.errors.type2.count: 0
      model.profiles.recorded.speeds.60-80.errors.type2.episodes: 0
      model.profiles.recorded.speeds.60-80.errors.type2.hours: 0.0615833333
      driving.left_out_km: 0.0
      driving.no_mode_km: 53.6538348
      driving.overlap_km: 1.598
      driving.doubtful_km: 0.0
      driving.blind_km: 0.0
      driving.removed: 1
      driving.where: []
      driving.undecided: []
    scenarios risk lvd STORE --runs 300 --bootstraps 20: {hours: 0.898805556, exposure_per_hour: 35.6028062,
      sigma_exposure: 6.29374642}
replays:
  3:
    a359a3171c: [80, 60, 0, 60.0]
    9848f2dc3b: [81, 61, 0, 60.0]
    85fb5b275a: [41, 41, 0, 39.0]
    dc4b066e33: [80, 80, 0, 58.0]
    1960f39a87: [81, 57, 0, 60.0]
    b4970aaabb: [81, 61, 0, 60.0]
    4f80b2a820: [81, 3, 0, 60.0]
    b98a32d8c3: [80, 60, 0, 60.0]
    error-1: [71, 580, 0, 92.5]
    186ed0a16a: [81, 51, 0, 60.0]
    2f14e09a1e: [81, 51, 0, 60.0]
    250e9bb242: [41, 41, 0, 39.0]
    8cc0005a93: [81, 51, 0, 60.0]
    bd6a32ea62: [81, 58, 0, 60.0]
    4347c5092c: [81, 324, 0, 30.555]
    28abb45667: [81, 255, 0, 39.996]
    875379dafd: [81, 51, 0, 60.0]
    35db479c40: [81, 2, 0, 60.0]
    f824bbf892: [81, 11, 0, 60.0]
    a8fa86342b: [81, 51, 0, 60.0]
    5908a76a40: [81, 55, 0, 60.0]
    '8459946039': [81, 318, 0, 16.326]
    6cedc323f8: [81, 197, 0, 98.808]
    9bc244bd34: [80, 51, 0, 60.0]
    3c6769de8a: [80, 60, 0, 60.0]
    7d499e9b68: [81, 51, 0, 60.0]
    4201b4729c: [81, 56, 0, 60.0]
    7d699748ec: [21, 21, 0, 39.0]
    fbf1c172a6: [80, 2, 0, 60.0]
    7d34beda7a: [81, 51, 0, 60.0]
    c0bbe72c67: [81, 51, 0, 60.0]
    ede682ac0e: [80, 60, 0, 60.0]
    d940e09435: [81, 51, 0, 60.0]
    6606a36ace: [81, 300, 0, 34.844]
    '1864116634': [81, 258, 0, 10.816]
    82170346cc: [81, 226, 0, 46.323]
    e2d5fb0360: [81, 324, 0, 11.493]
    9f61010200: [81, 267, 0, 13.187]
    0fe2375adf: [81, 308, 0, 65.873]
    a5a480cd4f: [81, 160, 0, 70.335]
    022b678946: [81, 321, 0, 53.678]
    16133b54d7: [81, 198, 0, 62.062]
  4:
    a359a3171c: [80, 60, 0, 60.0]
    9848f2dc3b: [81, 61, 0, 60.0]
    85fb5b275a: [41, 41, 0, 39.0]
    dc4b066e33: [80, 80, 0, 58.0]
    9e61a928ec:
    - 0
    - 0
    - 4
    - []
    b4970aaabb: [81, 61, 0, 60.0]
    4f80b2a820: [81, 3, 0, 60.0]
    b98a32d8c3: [80, 60, 0, 60.0]
    error-1: [71, 580, 0, 92.5]
    186ed0a16a: [81, 51, 0, 60.0]
    2f14e09a1e: [81, 51, 0, 60.0]
    250e9bb242: [41, 41, 0, 39.0]
    8cc0005a93: [81, 51, 0, 60.0]
    1960f39a87: [81, 57, 0, 60.0]
    92c12c14e5: [23, 23, 4, 8.0]
    28abb45667: [81, 255, 0, 39.996]
    875379dafd: [81, 51, 0, 60.0]
    35db479c40: [81, 2, 0, 60.0]
    f824bbf892: [81, 11, 0, 60.0]
    a8fa86342b: [81, 51, 0, 60.0]
    bd6a32ea62: [81, 58, 0, 60.0]
    4347c5092c: [81, 324, 0, 30.555]
    6cedc323f8: [81, 197, 0, 98.808]
    9bc244bd34: [80, 51, 0, 60.0]
    3c6769de8a: [80, 60, 0, 60.0]
    7d499e9b68: [81, 51, 0, 60.0]
    5908a76a40: [81, 55, 0, 60.0]
    '8459946039': [81, 318, 0, 16.326]
    fbf1c172a6: [80, 2, 0, 60.0]
    9ef6800be6: [23, 23, 4, 8.0]
    c0bbe72c67: [81, 51, 0, 60.0]
    4201b4729c: [81, 56, 0, 60.0]
    7d699748ec: [21, 21, 0, 39.0]
    7d34beda7a: [81, 51, 0, 60.0]
    d940e09435: [81, 51, 0, 60.0]
    ede682ac0e: [80, 60, 0, 60.0]
    6606a36ace: [81, 300, 0, 34.844]
    '1864116634': [81, 258, 0, 10.816]
    82170346cc: [81, 226, 0, 46.323]
    e2d5fb0360: [81, 324, 0, 11.493]
    9f61010200: [81, 267, 0, 13.187]
    0fe2375adf: [81, 308, 0, 65.873]
    a5a480cd4f: [81, 160, 0, 70.335]
    022b678946: [81, 321, 0, 53.678]
    16133b54d7: [81, 198, 0, 62.062]
exports:
  3:
    a359a3171c: {event.id: a359a3171c, event.status: confirmed, event.object_id: hit, event.impact_speed: 10.0,
      event.ego_speed: 20.0, event.ego_x: 300.0, event.ego_y: 0.054, event.ego_to_blame: true, event.time: 15.05,
      event.since_start: 15.05, event.found.status: confirmed, event.simulated: false, event_time: 4.95,
      duration: 7.9, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -4.94999981, careful_driver.braking_time: -3.79999981, careful_driver.least_gap: 28.5281144}
    7d34beda7a: {event.id: 7d34beda7a, event.status: suspected, event.object_id: removed, event.impact_speed: 8.0,
      event.ego_speed: 20.0, event.ego_x: 920.0, event.ego_y: 0.238, event.ego_to_blame: true, event.time: 46.0,
      event.since_start: 46.0, event.found.status: suspected, event.simulated: false, event_time: 5.0,
      duration: 8.0, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -5.0, careful_driver.braking_time: -3.85, careful_driver.least_gap: 24.2991003}
    b98a32d8c3: {event.id: b98a32d8c3, event.status: ruled out, event.object_id: foam, event.impact_speed: 12.0,
      event.ego_speed: 20.0, event.ego_x: 700.0, event.ego_y: -0.479, event.ego_to_blame: true, event.time: 35.05,
      event.since_start: 35.05, event.found.status: confirmed, event.simulated: false, event_time: 4.95,
      duration: 7.9, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -4.94999981, careful_driver.braking_time: -3.79999981, careful_driver.least_gap: 32.6303999}
    dc4b066e33: {event.id: dc4b066e33, event.object_id: crossing, event.pet: 0.475124175, event.drac: 0.0,
      event.btn: 0.0, event.stn: 0.0, event.ego_speed: 20.0, event.object_speed: 8.0, event.ego_x: 5218.0,
      event.ego_y: -0.002, event.time: 260.85, event.since_start: 260.85, event.simulated: false, event_time: 4.95,
      duration: 7.9, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -4.78999981, careful_driver.braking_time: -3.63999981, careful_driver.least_gap: 40.5714889}
    2f14e09a1e: {event.id: 2f14e09a1e, event.time: 101.0, event.since_start: 101.0, event.simulated: false,
      event_time: 5.0, duration: 8.0, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0,
      careful_driver.verdict: avoided, careful_driver.cue_time: -4.0, careful_driver.braking_time: -2.85,
      careful_driver.least_gap: 41.0281599}
    85fb5b275a: {event.id: 85fb5b275a, event.time: 7.8, event.since_start: 7.8, event.simulated: false,
      event_time: 5.0, duration: 8.0, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0,
      careful_driver.verdict: avoided, careful_driver.cue_time: -1.21, careful_driver.braking_time: -0.06,
      careful_driver.least_gap: 20.9344578}
  4:
    a359a3171c: {event.id: a359a3171c, event.status: confirmed, event.object_id: hit, event.impact_speed: 10.0,
      event.ego_speed: 20.0, event.ego_x: 300.0, event.ego_y: 0.054, event.ego_to_blame: true, event.time: 15.05,
      event.since_start: 15.05, event.found.status: confirmed, event.simulated: false, event_time: 4.95,
      duration: 7.9, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -4.94999981, careful_driver.braking_time: -3.79999981, careful_driver.least_gap: 28.5281144}
    7d34beda7a: {event.id: 7d34beda7a, event.status: suspected, event.object_id: removed, event.impact_speed: 8.0,
      event.ego_speed: 20.0, event.ego_x: 920.0, event.ego_y: 0.238, event.ego_to_blame: true, event.time: 46.0,
      event.since_start: 46.0, event.found.status: suspected, event.simulated: false, event_time: 5.0,
      duration: 8.0, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -5.0, careful_driver.braking_time: -3.85, careful_driver.least_gap: 24.2991003}
    b98a32d8c3: {event.id: b98a32d8c3, event.status: ruled out, event.object_id: foam, event.impact_speed: 12.0,
      event.ego_speed: 20.0, event.ego_x: 700.0, event.ego_y: -0.479, event.ego_to_blame: true, event.time: 35.05,
      event.since_start: 35.05, event.found.status: confirmed, event.simulated: false, event_time: 4.95,
      duration: 7.9, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -4.94999981, careful_driver.braking_time: -3.79999981, careful_driver.least_gap: 32.6303999}
    dc4b066e33: {event.id: dc4b066e33, event.object_id: crossing, event.pet: 0.475124175, event.drac: 0.0,
      event.btn: 0.0, event.stn: 0.0, event.ego_speed: 20.0, event.object_speed: 8.0, event.ego_x: 5218.0,
      event.ego_y: -0.002, event.time: 260.85, event.since_start: 260.85, event.simulated: false, event_time: 4.95,
      duration: 7.9, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0, careful_driver.verdict: avoided,
      careful_driver.cue_time: -4.78999981, careful_driver.braking_time: -3.63999981, careful_driver.least_gap: 40.5714889}
    2f14e09a1e: {event.id: 2f14e09a1e, event.time: 101.0, event.since_start: 101.0, event.simulated: false,
      event_time: 5.0, duration: 8.0, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0,
      careful_driver.verdict: avoided, careful_driver.cue_time: -4.0, careful_driver.braking_time: -2.85,
      careful_driver.least_gap: 41.0281599}
    85fb5b275a: {event.id: 85fb5b275a, event.time: 7.8, event.since_start: 7.8, event.simulated: false,
      event_time: 5.0, duration: 8.0, others: 1, read_again: false, left_out: 0, resized: 0, polygons: 0,
      careful_driver.verdict: avoided, careful_driver.cue_time: -1.21, careful_driver.braking_time: -0.06,
      careful_driver.least_gap: 20.9344578}
