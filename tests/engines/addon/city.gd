extends "harness.gd"
## Tests a city as an editable map.

const TOWER := 154


func add_city(item: String, middle: Vector2) -> RetrocelCity2D:
	var city := RetrocelCity2D.new()
	city.game = demo
	city.item = item
	city.playing = false
	stage.add_child(city)
	city.position = Vector2(320, 200) - city.position_of(middle)
	return city


func screen() -> PackedByteArray:
	await frames(1)
	await color_at(0, 0)
	return root.get_texture().get_image().get_data()


func test_it_shows_what_a_sprite_of_the_same_item_shows() -> void:
	var city := add_city("sc2k/town", Vector2(64, 64))
	expect([city.turn(), city.get_compass(), city.get_tile_size()], [OK, 3, "large"])
	var own: PackedByteArray = await screen()
	var sprite := add("sc2k/town")
	sprite.pause()
	sprite.options = {"rotate": 1}
	sprite.position = city.position
	city.hide()
	expect(await screen() == own, true)
	sprite.hide()
	expect(await screen() == own, false)


func test_squares_are_read_changed_and_found() -> void:
	var city := add_city("", Vector2(64, 64))
	expect([city.place(Vector2i(64, 64), TOWER), city.get_square(Vector2i(65, 63)).tile], [OK, TOWER])
	expect([city.building_at(Vector2i(65, 63)), RetrocelCity2D.get_footprint(TOWER)], [Vector2i(64, 64), 2])
	expect(city.set_square(Vector2i(9, 9), {"land": 4.0, "is_wet": true}), OK)
	expect([city.get_square(Vector2i(9, 9)).land, city.get_square(Vector2i(9, 9)).is_wet], [4, true])
	expect(city.square_at(city.position_of(Vector2(9, 9))), Vector2i(9, 9))
	expect([city.square_at(Vector2.ZERO), city.outline_of(Vector2i(9, 9)).size()], [Vector2i(-1, -1), 4])
	expect(city.place(Vector2i(127, 9), TOWER), ERR_INVALID_PARAMETER)
	says(city, "edge of the map")
	expect(city.set_square(Vector2i(9, 9), {"hight": 1}), ERR_INVALID_PARAMETER)
	says(city, 'no field "hight"')
	expect([city.set_tile_size("small"), city.get_square(Vector2i(-1, 0))], [ERR_FILE_MISSING_DEPENDENCIES, {}])
	expect([city.remove(Vector2i(65, 63)), city.get_square(Vector2i(64, 64)).tile], [OK, 0])
	city.item = "sc2k/fire"
	says(city, "not a city")


func test_a_child_is_hidden_by_what_stands_in_front() -> void:
	var city := add_city("", Vector2(63.5, 62.4))
	var post := Polygon2D.new()
	post.polygon = [Vector2(-4, -20), Vector2(4, -20), Vector2(4, 2), Vector2(-4, 2)]
	post.color = Color.MAGENTA
	expect(city.stand(post, Vector2(63.5, 62.4)), ERR_INVALID_PARAMETER)
	city.add_child(post)
	expect(city.stand(post, Vector2(63.5, 62.4)), OK)
	await frames(1)
	expect(await color_at(320, 190), Color.MAGENTA)
	city.place(Vector2i(64, 64), TOWER)
	var behind: PackedByteArray = await screen()
	post.hide()
	expect(await screen() == behind, true)
	post.show()
	city.turn(2)
	await frames(2)
	expect(post.position, city.position_of(RetrocelCity2D.turned(Vector2(63.5, 62.4), 2)))
	expect(await color_at(int(post.global_position.x), int(post.global_position.y) - 10), Color.MAGENTA)
	post.free()
	await frames(2)


func test_memory_is_level_after_ten_thousand_changes() -> void:
	var city := add_city("", Vector2(64, 64))
	var random := RandomNumberGenerator.new()
	random.seed = 1
	var used := []
	for batch in 250:
		for change in 40:
			var square := Vector2i(random.randi_range(56, 72), random.randi_range(56, 72))
			city.place(square, [0, 43, TOWER, 189][random.randi() % 4])
		await frames(1)
		if batch in [20, 249]:
			await screen()
			used.append(RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TEXTURE_MEM_USED))
	expect([used[0] > 1 << 20, used[1]], [true, used[0]])
