// The reference robot's chassis, in millimetres. x is forward, y is left, and z = 0 is the floor.
// The origin is under the middle of the axle, which is the point that the robot spins about.
//
//   openscad -D 'part="base"' -o base.stl chassis.scad
//
// part: "base", "deck" or "skids" to print; "assembly" to look; "overhang" is empty if all of it is within the radius.
part = "assembly";

// A test holds these against the firmware's calibration and the emulator's body.
radius = 50;
track = 84;
side_ahead = 25;
side_out = 30;
front_ahead = 38;

corridor = 168;
wall_height = 50;

// Measure your own parts: clones differ.
wheel = [32, 7];          // diameter, width
motor = [12, 34, 10];     // N20 with its encoder, without its shaft
sensor = [1.6, 13.4, 10.8];
battery = [30, 55, 14];
reader = [60, 40, 4];
fit = 0.3;

plate = 2.4;
axle_z = wheel[0] / 2;
base_top = axle_z - motor[2] / 2;
base_z = base_top - plate;
sensor_z = 28;
deck_z = 38;
gearbox_y = track / 2 - wheel[1] / 2 - 1;
posts = [[36, 19], [36, -19], [-22, 36], [-22, -36]];
skids = [[44, 0], [-45, 0]];
$fn = 64;

assert(radius + 25 <= corridor / 2, "the motion code needs 25 mm on each side");
assert(norm([wheel[0] / 2, track / 2 + wheel[1] / 2]) <= radius, "the wheels stick out");
assert(sensor_z + (corridor / 2 - side_out) * tan(12.5) < wall_height, "the beams pass over the walls");

module box(size, at) translate(at) cube(size, center = true);
module both_sides() { children(); mirror([0, 1, 0]) children(); }

// Puts children at each sensor's face, looking along +x.
module at_sensors() {
  translate([front_ahead, 0, 0]) children();
  both_sides() translate([side_ahead, side_out, 0]) rotate(90) children();
}

// The sensor sits in a pocket in the front, with its leads through the slot behind.
module sensor_bracket() difference() {
  translate([-4, -8.5, base_z]) cube([4, 17, sensor_z + 7 - base_z]);
  box(sensor + [sensor[0], fit, fit], [0, 0, sensor_z]);
  box([10, 11, 3.5], [0, 0, sensor_z - 3.5]);
}

module base() difference() {
  union() {
    translate([0, 0, base_z]) cylinder(r = radius, h = plate);
    both_sides() for (x = [-1, 1]) box([1.6, 9, 8], [x * (motor[0] / 2 + fit / 2 + 0.8), gearbox_y - 5, base_top + 3]);
    at_sensors() sensor_bracket();
    for (p = posts) translate([p[0], p[1], base_z]) cylinder(d = 6.4, h = deck_z - base_z);
  }
  both_sides() {
    translate([-wheel[0] / 2 - 1, gearbox_y, 0]) cube([wheel[0] + 2, 20, deck_z]);
    for (x = [-1, 1]) box([2, 4, 30], [x * (motor[0] / 2 + 1.2), 22, base_top]);  // the motor's cable tie
    box([12, 2.5, 30], [-24, battery[1] / 2 + 2, base_top]);                       // the battery's strap
    box([4, 13, 30], [-40.5, 12, base_top]);                                       // the reader's leads
  }
  for (p = posts) translate([p[0], p[1], deck_z - 10]) cylinder(d = 2.6, h = 11);  // M3, self-tapping
  for (p = skids) translate(p) cylinder(d = 4 + fit, h = base_top + 1);
}

module deck() translate([0, 0, deck_z]) difference() {
  cylinder(r = radius - 2, h = 2);
  for (p = posts) translate([p[0], p[1], -1]) cylinder(d = 3.4, h = 4);
  translate([39, 0, -1]) cylinder(d = 7.2, h = 4);      // the button
  translate([27, 33, -1]) cylinder(d = 5.2, h = 4);     // the light
  box([8.6, 4.4, 6], [24, -34, 1]);                     // the power switch
  both_sides() box([22, 5, 6], [0, 38, 1]);             // leads to the base
}

// Half a millimetre short, so that the wheels always carry the weight.
module skid() {
  hull() {
    translate([0, 0, 4]) sphere(d = 7);
    translate([0, 0, base_z - 1]) cylinder(d = 7, h = 1);
  }
  translate([0, 0, base_z - 1]) cylinder(d = 4, h = plate + 1);
}

module bought() {
  both_sides() {
    color("dimgray") translate([0, track / 2, axle_z]) rotate([90, 0, 0]) cylinder(d = wheel[0], h = wheel[1], center = true);
    color("silver") box(motor, [0, gearbox_y - motor[1] / 2, axle_z]);
    color("seagreen") box([17, 22, 4], [-30, 12, deck_z + 4]);                                   // regulators
  }
  color("purple") at_sensors() box(sensor, [-sensor[0] / 2, 0, sensor_z]);
  color("purple") box([18, 31, 3], [19, 0, base_top + 1.5]);                                     // I2C switch
  color("royalblue") box(battery, [-8.2 - battery[0] / 2, 0, base_top + battery[2] / 2]);
  color("royalblue") box(reader, [-10, 0, base_z - reader[2] / 2]);                              // its antenna is centred
  color("black") box([28, 55, 12], [-4, 0, deck_z + 8]);                                         // ESP32
  color("firebrick") box([16, 19, 4], [22, 0, deck_z + 4]);                                      // DRV8833
  color("red") translate([39, 0, deck_z + 2]) cylinder(d = 9, h = 12);
}

module assembly() {
  color("orange") base();
  color("gold") deck();
  color("white") for (p = skids) translate(p) skid();
  bought();
}

if (part == "base") translate([0, 0, -base_z]) base();
else if (part == "deck") translate([0, 0, -deck_z]) deck();
else if (part == "skids") for (x = [0, 12]) translate([x, 0, base_top]) mirror([0, 0, 1]) skid();
else if (part == "overhang") difference() { assembly(); translate([0, 0, -1]) cylinder(r = radius + 0.1, h = 100); }
else {
  assembly();
  color("gainsboro") both_sides() box([140, 12, wall_height], [0, corridor / 2 + 6, wall_height / 2]);
  color("red", 0.25) at_sensors() translate([0, 0, sensor_z]) rotate([0, 90, 0]) cylinder(r1 = 0, r2 = 54 * tan(12.5), h = 54);
}
