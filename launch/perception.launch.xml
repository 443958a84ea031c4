<launch>
  <arg name="truth" default="" description="Topic of the true objects. Empty: the config's."/>
  <arg name="objects" default="" description="Topic of the perceived objects. Empty: the config's."/>
  <arg name="odometry" default="" description="Topic of the ego's pose, tf or twist. Empty: the config's, or found by type."/>
  <arg name="config" default="" description="Settings as YAML, the same file as for closecall perception."/>
  <arg name="store" default="" description="Where the errors are kept. Empty: the config's, or closecall.db."/>
  <arg name="use_sim_time" default="false" description="Follow /clock."/>
  <arg name="respawn" default="true" description="Start a node again if it dies."/>
  <arg name="namespace" default="closecall" description="Of the node and its topic."/>

  <include file="$(dirname)/endings.launch.py"/>
  <!-- Texts end with a space, so that ROS cannot take one such as 0008 for a number. -->
  <node pkg="closecall_ros" exec="perception" namespace="$(var namespace)" output="screen" respawn="$(var respawn)" respawn_delay="0.5">
    <param name="config" value="$(var config) " type="str"/>
    <param name="use_sim_time" value="$(var use_sim_time)"/>
    <param name="perception.truth" value="$(var truth) " type="str"/>
    <param name="input.objects" value="$(var objects) " type="str"/>
    <param name="input.odometry" value="$(var odometry) " type="str"/>
    <param name="live.store" value="$(var store) " type="str"/>
  </node>
</launch>
