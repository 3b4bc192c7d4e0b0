extends "harness.gd"
## Tests names, chains, tints, attachments, saved state and own art.


func test_it_says_what_an_item_is_and_finds_animations_by_name() -> void:
	var items := ["castlevania/knight", "castlevania/golem", "alfred/room", "alfred/walker", "sc2k/town", "nothing"]
	var kinds := items.map(func(item: String) -> String: return add(item).get_kind())
	expect(kinds, ["sprite", "skeleton", "room", "room_sprite", "city", ""])
	expect([demo.get_item_group("sc2k/town").is_empty(), demo.get_item_group("nothing")], [false, ""])
	var fighter := add("disgaea/fighter")
	var name := fighter.get_animation_names()[3]
	expect([fighter.find_animation(name.to_upper()), fighter.find_animation("nothing")], [3, -1])
	expect([fighter.play_named(name), fighter.animation], [OK, 3])
	expect([fighter.play_named(name + "x"), fighter.animation], [ERR_DOES_NOT_EXIST, 3])
	says(fighter, 'try "%s"' % name)


func test_the_node_follows_its_queue_and_loses_no_tick() -> void:
	var knight := add("castlevania/knight", 3)
	var heard := []
	knight.animation_started.connect(func(animation: int) -> void: heard.append([animation, knight.animation]))
	expect([knight.queue(2, false), knight.queue(1)], [OK, OK])
	expect([knight.queue(99), knight.queue("run")], [ERR_DOES_NOT_EXIST, ERR_DOES_NOT_EXIST])
	expect([knight.queue(-1), knight.queue(null)], [ERR_INVALID_PARAMETER, ERR_INVALID_PARAMETER])
	expect(knight.get_queue(), [{"animation": 2, "looping": false}, {"animation": 1, "looping": true}])
	knight.advance(62 + 5)
	expect([heard, knight.looping, knight.get_tick()], [[[2, 2]], false, 5])
	# Neither of these goes back to what played before, or empties the queue.
	knight.flip_h = true
	knight.play()
	await frames(50)
	expect([heard, knight.looping, knight.get_queue()], [[[2, 2], [1, 1]], true, []])
	var tick := knight.get_tick()
	knight.queue(2)
	knight.play(1)
	expect([knight.get_tick(), knight.get_queue()], [tick, []])
	knight.play(3)
	expect([knight.get_actor().animation, knight.get_tick()], [3, 0])
	knight.queue(2)
	knight.clear_queue()
	expect(knight.get_queue(), [])


func test_a_change_of_weapon_keeps_the_queue() -> void:
	var fighter := add("disgaea/fighter", 3)
	fighter.queue(StringName(fighter.get_animation_names()[2]))
	fighter.advance(4)
	fighter.weapon = "9200"
	expect([fighter.get_tick(), fighter.get_queue()], [4, [{"animation": 2, "looping": true}]])


func test_reversed_shows_the_same_frames_in_the_opposite_order() -> void:
	var knight := add("castlevania/knight", 1)
	var shown := []
	for tick in 100:
		shown.append(knight.get_actor().frame)
		knight.advance()
	knight.reversed = true
	for tick in 100:
		knight.advance()
		expect(knight.get_actor().frame, shown.pop_back())
	knight.looping = false
	knight.play(3)
	expect(knight.get_tick(), 61)
	await knight.animation_finished
	knight.stop()
	expect([knight.get_tick(), knight.has_finished()], [61, false])


func test_a_tint_mixes_one_nodes_colours_and_grows_no_texture() -> void:
	var memory := func() -> int: return RenderingServer.get_rendering_info(RenderingServer.RENDERING_INFO_TEXTURE_MEM_USED)
	var rooms := [add("alfred/room"), add("alfred/room")]
	rooms[1].position.x = 100
	for room: RetrocelSprite2D in rooms:
		room.pause()
	var plain: Color = await color_at(20, 20)
	rooms[0].tint = Color.WHITE
	expect([await color_at(20, 20), await color_at(120, 20)], [Color.WHITE, plain])
	rooms[1].tint = Color(1, 0, 0, 0.5)
	var half: Color = await color_at(120, 20)
	expect([absf(half.r - (plain.r + 1.0) / 2.0) < 0.01, absf(half.g - plain.g / 2.0) < 0.01], [true, true])
	var before: int = memory.call()
	for step in 100:
		rooms[0].tint = Color8(step, 0, 255)
		await process_frame
	expect([await color_at(20, 20), memory.call()], [Color8(99, 0, 255), before])
	rooms[0].tint.a = 0.0
	expect(await color_at(20, 20), plain)


func test_joints_and_attachments_are_in_the_nodes_own_coordinates() -> void:
	var fighter := add("disgaea/fighter", 5)
	var hand := func() -> Transform2D:
		return fighter.get_attachments().filter(func(it: Dictionary) -> bool: return it.weapon_type == 2)[0].transform
	var first: Transform2D = hand.call()
	fighter.flip_h = true
	fighter.position = Vector2(100, 50)
	expect([first.origin != Vector2.ZERO, hand.call().is_equal_approx(Transform2D.FLIP_X * first)], [true, true])
	expect([fighter.get_attachments()[0].kind, fighter.get_joints()], ["weapon", []])
	var golem := add("castlevania/golem")
	var joints := golem.get_joints()
	expect([joints[0].parent, joints[-1].parent >= 0], [-1, true])
	golem.advance(20)
	expect(golem.get_joints() != joints, true)


func test_picking_agrees_with_the_screen() -> void:
	var knight := add("castlevania/knight", 3)
	knight.pause()
	knight.position = Vector2(200, 200)
	knight.scale = Vector2(2, 2)
	knight.tint = Color.WHITE
	await color_at(0, 0)
	var screen := root.get_texture().get_image()
	for x in range(100, 300, 3):
		for y in range(60, 210, 3):
			var actor := knight.get_actor_at(knight.to_local(Vector2(x + 0.5, y + 0.5)))
			expect(actor, 0 if screen.get_pixel(x, y) == Color.WHITE else -1)
	expect([knight.get_actor_at(Vector2(0, -20)), knight.get_actor_at(Vector2(NAN, -20))], [0, -1])


func test_a_restored_node_goes_on_as_the_saved_one() -> void:
	var saved := add("disgaea/fighter", 3)
	var settings := {
		"looping": false, "speed_scale": 0.5, "flip_h": true, "variant": 2, "tint": Color(1, 0, 0, 0.5), "animation": 3
	}
	for property: String in settings:
		saved.set(property, settings[property])
	saved.queue(2)
	await frames(7)
	var restored := add("disgaea/fighter")
	restored.reversed = true
	expect([restored.load_state(saved.save_state()), restored.reversed], [OK, false])
	for property: String in settings:
		expect(restored.get(property), settings[property])
	await frames(3)
	for sprite: RetrocelSprite2D in [saved, restored]:
		sprite.advance(500)
	var state := saved.save_state()
	expect([restored.save_state(), restored.animation], [state, 2])
	var knight := add("castlevania/knight")
	expect([knight.load_state(state), restored.load_state(state.slice(0, -1))], [ERR_INVALID_PARAMETER, ERR_FILE_CORRUPT])
	expect(restored.save_state(), state)
	knight.still_frame = 5
	state = knight.save_state()
	knight.play(1)
	expect([knight.load_state(state), knight.still_frame], [OK, 5])


func test_an_aseprite_file_opens_like_a_game() -> void:
	var imp := add("sprite")
	imp.game = RetrocelGame.new()
	expect([imp.game.open("res://games/imp.aseprite"), imp.play_named("dive")], [OK, OK])
	expect(imp.get_rect().has_area(), true)


func test_art_is_built_from_images() -> void:
	var art := RetrocelArt.new()
	expect([art.reset(0), art.reset(10)], [ERR_INVALID_PARAMETER, OK])
	for color: Color in [Color.RED, Color.BLUE]:
		var image := Image.create_empty(8, 8, true, Image.FORMAT_RGB8)
		image.fill(color)
		expect([art.add_frame(image, Vector2i(16, 16), [Rect2i(1, 2, 3, 4)]), image.has_mipmaps()], [OK, true])
	for wrong: Resource in [null, demo, Image.new()]:
		expect(art.add_frame(wrong), ERR_INVALID_PARAMETER)
	expect(art.add_animation("short", [0, 1], [2]), ERR_INVALID_PARAMETER)
	expect(art.add_animation("far", [0, 2], [2, 3]), ERR_DOES_NOT_EXIST)
	says(art, "step 1")
	expect(art.add_animation("blink", [0, 1], [2, 3]), OK)
	var sprite := add("sprite")
	sprite.game = RetrocelGame.new()
	expect([sprite.game.open_art(art), sprite.game.get_items()], [OK, PackedStringArray(["sprite"])])
	sprite.pause()
	expect([sprite.get_tick_rate(), sprite.get_hitboxes()[0].rect], [10.0, Rect2(1, 2, 3, 4)])
	expect(await color_at(20, 20), Color.RED)
	sprite.advance(2)
	expect(await color_at(20, 20), Color.BLUE)
	expect([sprite.game.open_art(art), sprite.get_error()], [ERR_INVALID_PARAMETER, ERR_INVALID_PARAMETER])
	expect(sprite.game.open("retrocel://demo"), OK)
