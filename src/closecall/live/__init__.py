"""What the nodes do, without ROS: messages in as bytes, reports and stores out."""
