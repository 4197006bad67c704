myotis_opencv(opencv_for_calibration core imgproc imgcodecs calib3d)
myotis_room(calibration USES core registration PRIVATE opencv_for_calibration)
