"""closecall's own messages as CDR bytes, written from arrays and without ROS."""
