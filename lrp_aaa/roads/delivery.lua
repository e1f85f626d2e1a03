-- OSRM's car profile, changed for a vehicle that delivers. It must lie beside OSRM's car.lua.

api_version = 4

local car = require('car')

local function setup()
  local profile = car.setup()
  profile.access_tag_whitelist.delivery = true
  profile.access_tag_blacklist.delivery = nil
  profile.restricted_access_tag_list.delivery = nil
  return profile
end

-- A site beside a motorway or above a tunnel is not reached from it.
local function allows_stopping(way)
  local highway, tunnel = way:get_value_by_key('highway'), way:get_value_by_key('tunnel')
  return highway ~= 'motorway' and highway ~= 'motorway_link'
    and way:get_value_by_key('motorroad') ~= 'yes'
    and (tunnel == nil or tunnel == 'no' or tunnel == 'building_passage')
end

local function process_way(profile, way, result, relations)
  car.process_way(profile, way, result, relations)
  result.is_startpoint = result.is_startpoint and allows_stopping(way)
end

return {
  setup = setup,
  process_way = process_way,
  process_node = car.process_node,
  process_turn = car.process_turn
}
