# For CARLA's ROS bridge. One file serves `ros2 launch ... config:=FILE` and
# `closecall analyze --config FILE`. Launch with use_sim_time:=true.
/**:
  ros__parameters:
    input:
      # Replace ego_vehicle by your role name. /carla/objects works too: it holds the ego
      # itself, which is recognised and set aside.
      objects: /carla/ego_vehicle/objects
      odometry: /carla/ego_vehicle/odometry
      # Bridges from before April 2020 gave velocities in each object's own axes. For those:
      # velocity_axes: object
    ego:
      # Odometry is of the actor's origin, which is near the centre of its box.
      centre_offset: 0.0
      # A saloon. Take twice your actor's bounding_box.extent.
      length: 4.8
      width: 2.1
