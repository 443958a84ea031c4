<launch>
  <arg name="store" default="" description="The store to read. Empty: the config's, or closecall.db."/>
  <arg name="report" default="" description="The HTML report to write. Empty: the config's, or NAME.report.html beside the store."/>
  <arg name="config" default="" description="Settings as YAML, the same file as for closecall analyze."/>
  <arg name="namespace" default="closecall" description="Of the node and its topic."/>

  <include file="$(dirname)/endings.launch.py"/>
  <!-- Texts end with a space, so that ROS cannot take one such as 0008 for a number. -->
  <node pkg="closecall_ros" exec="summarizer" namespace="$(var namespace)" output="screen">
    <param name="config" value="$(var config) " type="str"/>
    <param name="live.store" value="$(var store) " type="str"/>
    <param name="summary.report" value="$(var report) " type="str"/>
    <param name="summary.once" value="true"/>
  </node>
</launch>
