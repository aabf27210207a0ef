#include <Eigen/LU>
#include "check.h"

int main() {
  Eigen::Matrix3d a;
  a << 2, 1, -1, -3, -1, 2, -2, 1, 2;
  Eigen::Vector3d x = a.inverse() * Eigen::Vector3d(8, -11, -3);
  CHECK(x.isApprox(Eigen::Vector3d(2, 3, -1)));
}
