#include "myotis/core/errors.h"
#include "python/bindings/bindings.h"

PYBIND11_MODULE(_core, module) {
  module.attr("version") = MYOTIS_VERSION;
  const pybind11::object error =
      pybind11::register_exception<myotis::InputError>(module, "InputError", PyExc_ValueError);
  error.attr("__module__") = "myotis";
  error.doc() = "The input is at fault. The message gives the place, the cause and the cure.";
  myotis::python::bind_mission(module);
  myotis::python::bind_odometry(module);
  myotis::python::bind_router(module);
}
