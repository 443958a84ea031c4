<launch>
  <arg name="bag" description="The ROS 2 bag to play. The launch ends with it, and with status 1 unless it passed."/>
  <arg name="rules" default="" description="YAML, as for closecall check. Empty: the config's, or the bag only has to be assessed."/>
  <arg name="result" default="closecall.result.json" description="The JSON file to write the result to."/>
  <arg name="junit" default="" description="A JUnit XML file to write it to as well."/>
  <arg name="rate" default="0" description="Times real time; 0 is as fast as the nodes keep up."/>

  <!-- The other arguments pass through. -->
  <let name="closecall_replay" value="ends"/>
  <include file="$(dirname)/replay.launch.xml">
    <arg name="bag" value="$(var bag)"/>
    <arg name="loop" value="false"/>
  </include>
</launch>
