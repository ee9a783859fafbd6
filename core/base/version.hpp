#pragma once

namespace marklab {

const char* release_version();
const char* release_commit();

}  // namespace marklab
