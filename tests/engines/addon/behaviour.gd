extends "harness.gd"
## Tests loading, time, drawing, collision and stored scenes.


func test_a_game_opens_from_every_place() -> void:
	var bytes := FileAccess.get_file_as_bytes("res://games/alfred.zip")
	FileAccess.open("user://alfred.zip", FileAccess.WRITE).store_buffer(bytes)
	var packer := PCKPacker.new()
	packer.pck_start("user://games.pck")
	packer.add_file("res://packed/game.zip", "res://games/alfred.zip")
	for file in DirAccess.get_files_at("res://games/alfred"):
		packer.add_file("res://packed/install/deep/" + file, "res://games/alfred/" + file)
	packer.flush()
	var on_disk := ProjectSettings.globalize_path("res://games/alfred")
	expect(ProjectSettings.load_resource_pack("user://games.pck"), true)
	var game := RetrocelGame.new()
	expect(game.open_bytes(bytes), OK)
	var items := game.get_items()
	expect([game.get_title(), items.size()], ["Alfred Pelrock", 61])
	for source: String in [on_disk, "user://alfred.zip", "res://packed/game.zip", "res://packed/install"]:
		expect([game.open(source), game.get_items()], [OK, items])


func test_a_failure_is_an_error_with_our_message() -> void:
	var game := RetrocelGame.new()
	expect(game.open("res://nothing.nds"), ERR_FILE_NOT_FOUND)
	expect(game.open_bytes("no game".to_utf8_buffer(), "junk"), ERR_FILE_UNRECOGNIZED)
	says(game, "junk: ")
	expect(game.get_items().size(), 0)
	game.options = {"rotat": 1}
	expect(game.open("retrocel://demo"), ERR_INVALID_PARAMETER)
	var sprite := add("knight")
	expect([sprite.get_error(), sprite.play(), sprite.get_tick()], [ERR_DOES_NOT_EXIST, ERR_DOES_NOT_EXIST, 0])
	says(sprite, "castlevania/knight")
	sprite.item = "castlevania/knight"
	expect([sprite.play(99), sprite.get_error()], [ERR_DOES_NOT_EXIST, OK])
	says(sprite, "99")
	expect([sprite.set_field("x", 1), sprite.advance(-1)], [ERR_INVALID_PARAMETER, ERR_INVALID_PARAMETER])
	sprite.variant = 7
	expect(sprite.get_error(), ERR_DOES_NOT_EXIST)
	sprite.variant = 0
	sprite.speed_scale = NAN
	await frames(2)
	expect([sprite.get_error(), sprite.get_tick()], [OK, 0])


func test_sprites_follow_their_game_and_take_loose_art() -> void:
	var sprite := add("sprite")
	sprite.game = RetrocelGame.new()
	expect(sprite.get_error(), ERR_UNCONFIGURED)
	sprite.game.open("res://demo/castlevania/p_knight.dat")
	expect(sprite.get_error(), ERR_FILE_MISSING_DEPENDENCIES)
	var palette := FileAccess.get_file_as_bytes("res://demo/castlevania/knight.pal")
	sprite.game.options = {"gfx": ["res://demo/castlevania/f_knight0.dat"], "palette": palette}
	expect([sprite.get_error(), sprite.get_rect()], [OK, add("castlevania/knight").get_rect()])


func test_it_obeys_pausing_and_both_scales_of_time() -> void:
	var sprite := add("disgaea/fighter")
	for case: Array in [[1.0, 1.0, false, 60], [0.5, 1.0, false, 30], [1.0, 2.0, false, 120], [1.0, 1.0, true, 0]]:
		sprite.speed_scale = case[0]
		Engine.time_scale = case[1]
		paused = case[2]
		await frames(2)
		sprite.seek(0)
		await frames(60)
		expect(absi(sprite.get_tick() - case[3]) <= 1, true)
	paused = false
	sprite.pause()
	await frames(5)
	expect([sprite.get_tick(), sprite.is_playing()], [0, false])


func test_a_listener_may_play_another_animation() -> void:
	var knight := add("castlevania/knight", 3)
	knight.looping = false
	knight.animation_finished.connect(knight.play.bind(1), CONNECT_ONE_SHOT)
	knight.advance(500)
	expect([knight.animation, knight.get_tick(), knight.is_playing()], [1, 0, true])


func test_time_stops_outside_the_tree_and_when_disabled_and_a_listener_may_swap_the_item() -> void:
	var sprites := [add("castlevania/knight", 1), add("castlevania/knight", 1), add("castlevania/knight", 1)]
	stage.remove_child(sprites[0])
	sprites[1].process_mode = Node.PROCESS_MODE_DISABLED
	sprites[2].frame_changed.connect(sprites[2].set_item.bind("castlevania/golem"), CONNECT_ONE_SHOT)
	await frames(30)
	expect([sprites[0].get_tick(), sprites[1].get_tick(), sprites[2].item], [0, 0, "castlevania/golem"])
	stage.add_child(sprites[0])
	sprites[1].process_mode = Node.PROCESS_MODE_INHERIT
	sprites[2].stop()
	sprites[2].play()
	await frames(30)
	for sprite: RetrocelSprite2D in sprites:
		expect(absi(sprite.get_tick() - 30) <= 1, true)


func test_a_waiting_loop_goes_on_when_released() -> void:
	var fighter := add("disgaea/fighter", 4)
	var heard: Array[bool] = []
	fighter.waiting.connect(heard.append.bind(true))
	fighter.advance(300)
	expect([heard.is_empty(), fighter.is_waiting()], [false, true])
	fighter.release()
	expect(fighter.is_waiting(), false)


func test_it_obeys_modulate_and_z_order_and_lets_a_script_draw() -> void:
	var room := add("alfred/room")
	room.pause()
	var plain: Color = await color_at(20, 20)
	stage.modulate = Color(1, 0, 0)
	expect(await color_at(20, 20), Color(plain.r, 0, 0))
	stage.modulate = Color.WHITE
	room.self_modulate.a = 0.5
	var half: Color = await color_at(20, 20)
	expect(absf(half.r - (plain.r + BACKDROP.r) / 2.0) < 0.01, true)
	room.self_modulate.a = 1.0
	var cover := ColorRect.new()
	cover.size = Vector2(50, 50)
	stage.add_child(cover)
	expect(await color_at(20, 20), Color.WHITE)
	room.z_index = 1
	expect(await color_at(20, 20), plain)
	room.draw.connect(func() -> void: room.draw_rect(Rect2(0, 0, 50, 50), Color.GREEN))
	room.queue_redraw()
	expect(await color_at(20, 20), Color.GREEN)


func test_nodes_share_textures_and_cycling_uploads_no_pixels() -> void:
	var memory := func() -> int: return RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TEXTURE_MEM_USED)
	await color_at(0, 0)
	var empty: int = memory.call()
	add("alfred/room")
	await color_at(0, 0)
	var one: int = memory.call() - empty
	for copy in 9:
		add("alfred/room").speed_scale = 8.0
	await frames(30)
	expect([one > 640 * 400, memory.call() - empty < one * 1.25], [true, true])


func test_collision_shapes_follow_the_hitboxes() -> void:
	var area := Area2D.new()
	var golem := add("castlevania/golem")
	var shapes := RetrocelHitboxes2D.new()
	golem.pause()
	golem.position = Vector2(300, 200)
	golem.flip_h = true
	shapes.sprite = golem
	area.add_child(shapes)
	stage.add_child(area)
	var query := PhysicsPointQueryParameters2D.new()
	query.collide_with_areas = true
	for tick: int in [0, 150, 200]:
		golem.seek(tick)
		await frames(3)
		var rects: Array = golem.get_hitboxes().map(func(it: Dictionary) -> Rect2: return it.rect)
		for x in range(-100, 100, 3):
			for y in range(-120, 10, 3):
				var point := Vector2(x + 0.5, y + 0.5)
				query.position = golem.position + point
				var is_hit := not root.world_2d.direct_space_state.intersect_point(query).is_empty()
				expect(is_hit, rects.any(func(rect: Rect2) -> bool: return rect.has_point(point)))
		expect(rects.is_empty(), false)
	golem.free()
	await frames(3)
	shapes.free()
	expect(area.get_shape_owners().size(), 0)


func test_a_stored_scene_opens_whole_even_from_a_thread_and_as_a_copy() -> void:
	ResourceLoader.load_threaded_request("res://stored_v1.tscn")
	var scene: PackedScene = ResourceLoader.load_threaded_get("res://stored_v1.tscn")
	var original := scene.instantiate()
	var stored := original.duplicate()
	original.free()
	stage.add_child(stored)
	var state := scene.get_state()
	for node in range(1, state.get_node_count() - 1):
		var sprite: RetrocelSprite2D = stored.get_node(state.get_node_path(node))
		expect(sprite.get_error(), OK)
		for property in state.get_node_property_count(node):
			expect(sprite.get(state.get_node_property_name(node, property)), state.get_node_property_value(node, property))
	var shapes: RetrocelHitboxes2D = stored.get_node("Hitboxes")
	expect([shapes.sprite, shapes.kind, shapes.disabled], [stored.get_node("Knight"), 2, true])
	expect(shapes.sprite.get_actor().frame, 5)


func test_a_scene_that_overrides_the_item_keeps_the_rest() -> void:
	var stored: Node = load("res://stored_v1.tscn").instantiate()
	var sprite: RetrocelSprite2D = stored.get_node("Knight")
	sprite.item = "castlevania/golem"
	stage.add_child(stored)
	expect(sprite.still_frame, 5)
	sprite.item = "sc2k/fire"
	expect([sprite.still_frame, sprite.get_error()], [-1, OK])


func test_alfreds_movement_can_move_the_node() -> void:
	var walker := add("alfred/walker")
	walker.fields = {"movement.0": 0x1F}
	walker.moves_node = true
	walker.scale = Vector2(2, 2)
	var rect := walker.get_rect()
	var step: int = walker.get_actor().movement.x
	var start: int = walker.get_field("x")
	walker.advance(10)
	expect([step != 0, walker.get_field("x")], [true, start + 10 * step])
	expect([walker.position, walker.get_rect()], [Vector2(20 * step, 0), rect])
	expect([walker.set_field("movement.0", 0), walker.get_actor().movement], [OK, Vector3i.ZERO])
