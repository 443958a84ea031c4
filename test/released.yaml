# The interface of closecall 0.1.0, as test/released.py wrote it.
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
      --json: {takes: bool, default: false, values: 1}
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
  closecall evt:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --measure:
        choices: [btn, ttc, risk]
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
      --json: {takes: bool, default: false, values: 1}
  closecall peaks:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --measure:
        choices: [btn, ttc, risk]
        any_case: true
        default: btn
        values: 1
      --settings: {takes: str, default: null, values: many}
      --speed: {takes: str, default: '', values: 1}
      --top: {takes: int, default: 10, values: 1, range: 1 to None}
      --exclude: {takes: str, default: null, values: many}
      --restore: {takes: str, default: null, values: many}
      --reason: {takes: str, default: '', values: 1}
      --json: {takes: bool, default: false, values: 1}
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
      --json: {takes: bool, default: false, values: 1}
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
      --json: {takes: bool, default: false, values: 1}
  closecall report:
    arguments:
    - {takes: path, required: true, values: 1}
    flags:
      --output: {takes: path, default: report.html, values: 1}
      -o: {takes: path, default: report.html, values: 1}
      --measure:
        choices: [btn, ttc, risk]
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
      --json: {takes: bool, default: false, values: 1}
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
      --seed: {takes: int, default: 0, values: 1, range: 0 to None}
      --store: {takes: path, default: null, values: 1}
      --cases: {takes: path, default: null, values: 1}
      --bag-out: {takes: path, default: null, values: 1}
      --settings: {takes: str, default: null, values: many}
      --set: {takes: str, default: null, values: many}
      --json: {takes: bool, default: false, values: 1}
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
      --seed: {takes: int, default: 0, values: 1, range: 0 to None}
      --store: {takes: path, default: null, values: 1}
      --cases: {takes: path, default: null, values: 1}
      --bag-out: {takes: path, default: null, values: 1}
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
      --json: {takes: bool, default: false, values: 1}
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
  message.kind: {default: ''}
  motion.type: {default: ''}
  motion.speed: {default: ''}
  motion.yaw_rate: {default: ''}
  table.time: {default: ''}
  table.id: {default: ''}
  table.x: {default: ''}
  table.y: {default: ''}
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
  table.kind: {default: ''}
  table.decimal:
    default: auto
    choices: [auto, point, comma]
  table.encoding: {default: ''}
  ego.length: {default: 4.77, range: 0.1 to 40 m}
  ego.width: {default: 1.83, range: 0.1 to 5 m}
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
  threat.stop_at_zero: {default: true}
  threat.crawl_speed: {default: 2.0, range: 0 to 10 m/s}
  threat.crossing_angle: {default: 45.0, range: 5 to 90 degrees}
  risk.enabled: {default: true}
  risk.behaviour: {default: ''}
  risk.grid: {default: 10, range: 1 to 50}
  risk.horizon: {default: 3.0, range: 0.5 to 10 s}
  risk.step: {default: 0.1, range: 0.01 to 0.25 s}
  risk.no_return: {default: 0.5, range: 0 to 5 s}
  risk.max_time: {default: 2.0, range: 0.1 to 10 s}
  risk.steepness: {default: 1.0, range: 0 to 20 1/s}
  risk.standing_speed: {default: 0.5, range: 0 to 3 m/s}
  peaks.separation: {default: 30.0, range: 0.1 to 3600 s}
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
  live.stale_after: {default: 0.5, range: 0.05 to 60 s}
  live.max_backlog: {default: 2, range: 0 to 100 frames}
  live.overlay_rate: {default: 10.0, range: 0.1 to 100 Hz}
  summary.period: {default: 60.0, range: 0 to 86400 s}
  summary.report: {default: ''}
  summary.once: {default: false}
  summary.settings: {default: ''}
  replay.bag: {default: ''}
  replay.rate: {default: 1.0, range: 0 to 1000}
  replay.loop: {default: false}
  replay.wait_for:
    default: recorder
    choices: [recorder, threat, nobody]
settings_id: 3563fca7d7
frames: [time, ttc, thw, btn, ttb, tts, ttk, ttr, wttc, risk, risk_independent, btn_object, ttc_object,
  risk_object, btn_set_aside, ttc_set_aside, risk_set_aside, objects, objects_set_aside, ego_speed, ego_doubt,
  ego, input]
messages:
  Box: [float64 x, float64 y, float64 heading, float64 speed, float64 lateral_speed, float64 acceleration,
    float64 yaw_rate, float64 length, float64 width]
  Estimate: [string measure, string verdict, string reason, uint64 peaks, uint64 observed, float64 confidence,
    float64 km, float64 lower_km, float64 upper_km, float64 counting_lower_km]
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
  SceneThreat: [Measures measures, int32 ttc_object, int32 btn_object, int32 risk_object]
  Summary: [builtin_interfaces/Time stamp, string store, string report, string problem, uint64 recordings,
    bool simulated, float64 km, float64 hours, 'Estimate[] estimates']
  Threats: [string OK="ok", string EGO_IN_DOUBT="ego_in_doubt", string NO_OBJECTS="no_objects", string
      STALE="stale", string NO_EGO="no_ego", string BAD_INPUT="bad_input", std_msgs/Header header, string
      state, string detail, string ego_frame, string settings, uint64 lists, uint64 dropped, uint32 history,
    bool assessed, bool repeated, uint8 ego_doubt, SceneThreat scene, SceneThreat set_aside, Box ego,
    'ObjectThreat[] objects']
launch_files:
  live.launch.xml:
    args:
      objects: {default: ''}
      odometry: {default: ''}
      config: {default: ''}
      store: {default: ''}
      max_backlog: {default: ''}
      rviz: {default: 'false'}
      use_sim_time: {default: 'false'}
      namespace: {default: closecall}
    nodes: [closecall_ros/threat, closecall_ros/recorder, closecall_ros/summarizer, closecall_ros/overlay,
      rviz2/rviz2]
    includes: []
  perception.launch.xml:
    args:
      truth: {default: ''}
      objects: {default: ''}
      odometry: {default: ''}
      config: {default: ''}
      store: {default: ''}
      use_sim_time: {default: 'false'}
      namespace: {default: closecall}
    nodes: [closecall_ros/perception]
    includes: []
  replay.launch.xml:
    args:
      bag: {required: true}
      rate: {default: ''}
      loop: {default: ''}
      objects: {default: ''}
      odometry: {default: ''}
      config: {default: ''}
      store: {default: ''}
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
    fields: [frames, peaks, km, hours, notes, set_aside, warnings]
  Drive:
    bases: [object]
  InputError:
    bases: [Exception, BaseException, object]
  assess:
    arguments:
    - {name: drive, kind: POSITIONAL_OR_KEYWORD, required: true}
    keywords:
      store: {default: null}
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
    .frames: [time, ego_speed, ttc, thw, btn, ttb, tts, ttk, ttr, wttc, risk, risk_independent]
    .peaks[]: [measure, value, ego_speed, ego_x, ego_y, object_id, object_class, distance, set_aside,
      time]
  estimate of a store:
    .: [measure, unit, simulated, km, hours, speed, set_aside, excluded, restored, critical_set_aside,
      critical_excluded, unmatched_reviews, peaks, exposure, critical, confidence, method, verdict, reason,
      threshold, location, exceedances, shape, scale, return_period, return_level, observed, counting,
      goodness_of_fit, independence, claim]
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
      .inputs[].use: [objects, egos, frames, ego_box]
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
      .inputs[].use: [objects, egos, frames, ego_box]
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
      .: [recordings, frames, km, hours, simulated, worst, moments, peaks, sightings, set_aside, copies,
        resumed, notes, warnings, replaced, failed]
      .worst: [btn, ttc, risk]
      .moments[]: [measure, value, ego_speed, ego_x, ego_y, object_id, object_class, distance, time, since_start,
        input, ego]
      .peaks: [btn, ttc, risk]
      .peaks.btn: [counted, critical, set_aside, critical_set_aside]
      .peaks.ttc: [counted, critical, set_aside, critical_set_aside]
      .peaks.risk: [counted, critical, set_aside, critical_set_aside]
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
        object_id, object_class, dangerous, input, time, since_start]
      .sightings: ['true', perceived, matched]
      .skipped: [within_tolerance]
      .notes: [acceleration_estimated, yaw_rate_estimated]
  evt format_2.db --compare --return-period 1000 --target-km 1:
    status: 0
    keys:
      .: [measure, unit, simulated, km, hours, speed, set_aside, excluded, restored, critical_set_aside,
        critical_excluded, unmatched_reviews, peaks, exposure, critical, confidence, method, verdict,
        reason, threshold, location, exceedances, shape, scale, return_period, return_level, observed,
        counting, goodness_of_fit, independence, claim, methods]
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
      .: [peaks, left_out]
      .peaks[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance, without]
      .peaks[].without: [verdict, return_period, factor]
      .peaks[].without.return_period: [estimate, lower, upper]
      .left_out[]: [id, measure, value, status, reason, input, ego, time, since_start, ego_speed, object_id,
        object_class, distance]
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
        ranges, convergence, independence, simulated, situations_from, unsurveyed, model, warnings]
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
      .: [report, measure, unit, simulated, km, hours, speed, set_aside, excluded, restored, critical_set_aside,
        critical_excluded, unmatched_reviews, peaks, exposure, critical, confidence, method, verdict,
        reason, threshold, location, exceedances, shape, scale, return_period, return_level, observed,
        counting, goodness_of_fit, independence, claim, methods]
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
      .: [input, mounting, message, motion, table, ego, timing, tracking, threat, risk, peaks, situations,
        mining, perception, rss, live, summary, replay]
      .input: [objects, odometry, vehicle_frame, definitions, stamps, velocity_axes, velocity, ego_velocity,
        ids, kinds, invalid]
      .mounting: [frame, x, y, z, roll, pitch, yaw]
      .message: [type, list, header, id, x, y, z, reference, heading, angles, velocity_x, velocity_y,
        acceleration_x, acceleration_y, yaw_rate, length, width, kind]
      .motion: [type, speed, yaw_rate]
      .table: [time, id, x, y, reference, heading, speed, velocity_x, velocity_y, acceleration, yaw_rate,
        length, width, kind, decimal, encoding]
      .ego: [length, width, centre_offset, max_deceleration, max_acceleration, max_lateral_acceleration,
        turning_radius]
      .timing: [max_gap, max_ego_age]
      .tracking: [position_noise, speed_noise, jerk_density, confirm_time, max_acceleration, max_speed]
      .threat: [stop_at_zero, crawl_speed, crossing_angle]
      .risk: [enabled, behaviour, grid, horizon, step, no_return, max_time, steepness, standing_speed]
      .peaks: [separation]
      .situations: [ttc, ego_acceleration, steady, follower_headway]
      .mining: [headway, min_speed, deceleration, speed_drop, slower_by]
      .perception: [truth, range, field_of_view, classes, gate, max_offset, distance_tolerance, speed_tolerance,
        bridge, severe_speed, lead, min_matched]
      .rss: [response_time, acceleration, min_braking, max_braking]
      .live: [store, stale_after, max_backlog, overlay_rate]
      .summary: [period, report, once, settings]
      .replay: [bag, rate, loop, wait_for]
  scenarios risk cut-in cut_ins.csv --hours 10 --runs 300 --bootstraps 20:
    status: 0
    keys:
      .: [category, controller, input, simulated, scenarios, invalid_scenarios, hours, exposure_per_hour,
        sigma_exposure, exposure_method, ljung_box_p, crash_probability, sigma_data, sigma_simulation,
        risk_per_hour, sigma_risk, risk_lower, risk_upper, sigma_risk_doubling, buy_next, is_bound, confidence,
        injury, runs, bootstraps, seed, crude_crashes, importance_crashes, effective_sample_size, largest_weight_share,
        density, warnings, cases]
      .sigma_risk_doubling: [hours, runs]
      .injury: [probability, sigma_data, sigma_simulation, risk_per_hour, sigma_risk, risk_lower, risk_upper,
        sigma_risk_doubling, buy_next, probability_as_paper]
      .injury.sigma_risk_doubling: [hours, runs]
      .density: [parameters, scales, bandwidth, valid_share]
      .cases[]: [gap, lead_speed, ego_speed, density, event_time, impact_speed]
  scenarios accelerate cut-in --event injury:
    status: 0
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        biased, converged, probability, lower, upper, confidence, relative_half_width, runs, tuning_runs,
        events, effective_sample_size, crude_runs, speedup, history, found_proposal, km_per_run, drivers,
        per_million_km, upper_bound, cases]
      .per_million_km: [estimate, lower, upper]
      .cases[]: [gap, lead_speed, ego_speed, log_likelihood, event_time, impact_speed]
  scenarios accelerate car-following --linear --steps 60:
    status: 0
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        biased, converged, probability, lower, upper, confidence, relative_half_width, runs, tuning_runs,
        events, effective_sample_size, crude_runs, speedup, history, found_proposal, km_per_run, drivers,
        per_million_km, upper_bound, cases]
      .per_million_km: [estimate, lower, upper]
      .cases[]: [log_likelihood, event_time, impact_speed]
  scenarios accelerate car-following --method crude --max-runs 100:
    status: 3
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        biased, converged, probability, lower, upper, confidence, relative_half_width, runs, tuning_runs,
        events, effective_sample_size, crude_runs, speedup, history, found_proposal, km_per_run, drivers,
        per_million_km, upper_bound, cases]
      .per_million_km: [estimate, lower, upper]
  scenarios accelerate three-car --prune 0.9999 --max-runs 100:
    status: 3
    keys:
      .: [scenario, method, event, controller, steps, linear, half_width, max_runs, seed, tilt, prune,
        biased, converged, probability, lower, upper, confidence, relative_half_width, runs, tuning_runs,
        events, effective_sample_size, crude_runs, speedup, history, front, rear, km_per_run, found_proposal,
        drivers, ranking, per_million_km, upper_bound, cases]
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
statuses: {--version: 0, settings --config autoware: 0, settings --config carla: 0, analyze absent.csv: 1,
  settings --set ego.length=0: 1, settings --set no.such=1: 1, evt absent.db: 1, no-such-command: 2, analyze: 2,
  evt format_2.db --no-such-flag: 2, evt format_2.db --measure no-such: 2, evt format_2.db --target-km 1e9: 3}
stores:
  1:
    info STORE: {inputs.0.settings.0.id: 2afa484e41, inputs.0.settings.0.recordings: 1, inputs.0.settings.0.km: 0.476,
      inputs.0.settings.0.hours: 0.00661111111, inputs.0.scenarios: 0, inputs.0.comparisons: 0, inputs.0.studies: 0}
    evt STORE: {simulated: false, km: 0.476, hours: 0.00661111111, set_aside: 0, excluded: 1, restored: 0,
      critical_set_aside: 0, critical_excluded: 0, unmatched_reviews: 0, peaks: 3, exposure: 0.476, critical: 1.0,
      confidence: 0.9, verdict: no reliable fit, exceedances: 0, observed: 0, counting.lower: 0.158892704}
    peaks STORE --top 2: {peaks.0.id: bd57e77478, peaks.0.value: 0.104590894, peaks.0.status: counted,
      peaks.0.time: 16.0, peaks.0.since_start: 16.0, peaks.0.ego_speed: 20.0, peaks.0.object_id: lead,
      peaks.0.distance: 30.0, peaks.0.without.verdict: no reliable fit, peaks.1.id: 8866237dae, peaks.1.value: 0.0915163239,
      peaks.1.status: counted, peaks.1.time: 0.8, peaks.1.since_start: 0.8, peaks.1.ego_speed: 20.0, peaks.1.object_id: lead,
      peaks.1.distance: 29.6748346, peaks.1.without.verdict: no reliable fit, left_out.0.id: ded5cbc04a,
      left_out.0.value: 0.108067792, left_out.0.status: excluded, left_out.0.time: 8.2, left_out.0.since_start: 8.2,
      left_out.0.ego_speed: 20.0, left_out.0.object_id: lead, left_out.0.distance: 29.9763815}
  2:
    info STORE: {inputs.0.settings.0.id: 3563fca7d7, inputs.0.settings.0.recordings: 2, inputs.0.settings.0.km: 125.137407,
      inputs.0.settings.0.hours: 1.69994444, inputs.0.scenarios: 125, inputs.0.comparisons: 1, inputs.0.studies: 2}
    evt STORE: {simulated: true, km: 125.137407, hours: 1.69994444, set_aside: 11, excluded: 1, restored: 1,
      critical_set_aside: 1, critical_excluded: 0, unmatched_reviews: 0, peaks: 93, exposure: 125.137407,
      critical: 1.0, confidence: 0.9, verdict: too little data, threshold: 0.18800638, exceedances: 23,
      shape: 0.356153577, scale: 0.0795392271, return_period.estimate: 403.65294, return_period.lower: 54.3099543,
      return_period.upper: 19736.1601, observed: 1, counting.estimate: 125.137407, counting.lower: 26.3787902,
      counting.upper: 2439.64457, goodness_of_fit.p: 0.285714286, independence.extremal_index: 0.854255971,
      independence.p: 0.123346129}
    evt STORE --threshold 0.15: {simulated: true, km: 125.137407, hours: 1.69994444, set_aside: 11, excluded: 1,
      restored: 1, critical_set_aside: 1, critical_excluded: 0, unmatched_reviews: 0, peaks: 93, exposure: 125.137407,
      critical: 1.0, confidence: 0.9, verdict: supported, threshold: 0.15, exceedances: 36, shape: 0.272041865,
      scale: 0.0792669649, return_period.estimate: 525.771135, return_period.lower: 84.5102745, return_period.upper: 10240.7833,
      observed: 1, counting.estimate: 125.137407, counting.lower: 26.3787902, counting.upper: 2439.64457,
      goodness_of_fit.p: 0.196078431, independence.extremal_index: 0.801724138, independence.p: 0.041581376}
    evt STORE --measure ttc --speed 60-120: {simulated: true, km: 95.4140662, hours: 1.11933333, set_aside: 3,
      excluded: 0, restored: 0, critical_set_aside: 0, critical_excluded: 0, unmatched_reviews: 0, peaks: 61,
      exposure: 95.4140662, critical: 0.0, confidence: 0.9, verdict: no reliable fit, threshold: 6.06318494,
      exceedances: 15, shape: -1.0, scale: 2.86089585, observed: 0, counting.lower: 31.8499978}
    evt STORE --measure risk: {simulated: true, km: 125.137407, hours: 1.69994444, set_aside: 3, excluded: 0,
      restored: 0, critical_set_aside: 3, critical_excluded: 0, unmatched_reviews: 0, peaks: 75, exposure: 125.137407,
      critical: 1.0, confidence: 0.9, verdict: too little data, threshold: 0.0444574195, exceedances: 18,
      shape: -0.372285073, scale: 0.038812016, return_period.lower: 425.281048, observed: 0, counting.lower: 41.7718927,
      goodness_of_fit.p: 0.454545455, independence.extremal_index: 1.0, independence.p: 0.634841987}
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
      left_out.1.ego_speed: 9.95931217, left_out.1.object_id: 3ff98c165a257a403ff98c165a257a40, left_out.1.distance: 12.623775}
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
      model.profiles.recorded.speeds.60-80.errors.type2.episodes: 0, model.profiles.recorded.speeds.60-80.errors.type2.hours: 0.0615833333}
    scenarios risk lvd STORE --runs 300 --bootstraps 20: {hours: 1.69994444, exposure_per_hour: 43.5308343,
      sigma_exposure: 5.0603567}
