# Included into each package that is built on ROS from community wheels, to halve the time.

# There is no rclcpp among the wheels, so nothing could use C++ messages.
find_package(ament_cmake_core REQUIRED)
macro(ament_register_extension extension_point package_name cmake_filename)
  if(NOT "${package_name}" MATCHES "^rosidl_(generator|typesupport).*_cpp$")
    _ament_register_extension("${extension_point}" "${package_name}" "${cmake_filename}")
  endif()
endmacro()

# Parsing headers is most of the rest, and one unit can share it.
cmake_language(DEFER CALL set_target_properties ${PROJECT_NAME}__rosidl_typesupport_fastrtps_c
  PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0 COMPILE_OPTIONS -Wno-redundant-decls)
