extends "harness.gd"
## Tests animation tracks, playing backwards, copies, threads and the values that scripts really
## pass.


func keyed(sprite: Node, property: String, keys: Dictionary, mode: int, length: float) -> Animation:
	var animation := Animation.new()
	var track := animation.add_track(Animation.TYPE_VALUE)
	animation.length = length
	animation.track_set_path(track, "%s:%s" % [stage.get_path_to(sprite), property])
	animation.value_track_set_update_mode(track, mode)
	for time: float in keys:
		animation.track_insert_key(track, time, keys[time])
	return animation


func mixer_of(mixer: AnimationMixer, animations: Dictionary) -> AnimationMixer:
	var library := AnimationLibrary.new()
	for name: String in animations:
		library.add_animation(name, animations[name])
	mixer.add_animation_library("", library)
	mixer.callback_mode_process = AnimationMixer.ANIMATION_CALLBACK_MODE_PROCESS_MANUAL
	stage.add_child(mixer)
	return mixer


func test_an_animation_player_drives_the_tick_and_the_frame() -> void:
	var knight := add("castlevania/knight", 3)
	knight.playing = false
	var by_tick := keyed(knight, "tick", {0.0: 0, 1.0: 60}, Animation.UPDATE_CONTINUOUS, 1.0)
	var by_frame := keyed(knight, "frame", {0.0: 0, 0.5: 2}, Animation.UPDATE_DISCRETE, 1.0)
	var player: AnimationPlayer = mixer_of(AnimationPlayer.new(), {"attack": by_tick, "steps": by_frame})
	var steps := []
	knight.frame_changed.connect(func() -> void: steps.append(knight.frame))
	for time in 2:
		player.play("attack")
		player.advance(0)
		player.advance(0.5)
		expect(knight.tick, 30)
		player.advance(0.6)
		expect(knight.tick, 60)
	expect(steps.size(), 5)
	player.play("attack")
	player.seek(0.25, true)
	player.pause()
	await frames(5)
	expect(knight.tick, 15)
	player.play("steps")
	player.advance(0)
	player.advance(0.6)
	expect([knight.frame, knight.frame_progress], [2, 0.0])


## Returns the animations that an item plays while a tree fades from its first to its fourth.
func fade(item: String, mode: AnimationMixer.AnimationCallbackModeDiscrete) -> Array:
	var sprite := add(item, 0)
	var names := sprite.get_animation_names()
	var animations := {}
	var machine := AnimationNodeStateMachine.new()
	for number: int in [0, 3]:
		var node := AnimationNodeAnimation.new()
		node.animation = "to%d" % number
		var keys := {0.0: StringName(names[number])}
		animations[node.animation] = keyed(sprite, "animation_name", keys, Animation.UPDATE_DISCRETE, 9.0)
		machine.add_node(node.animation, node)
	var transition := AnimationNodeStateMachineTransition.new()
	transition.xfade_time = 1.0
	machine.add_transition("to0", "to3", transition)
	var tree: AnimationTree = mixer_of(AnimationTree.new(), animations)
	tree.tree_root = machine
	tree.callback_mode_discrete = mode
	var seen := []
	sprite.animation_changed.connect(func() -> void: seen.append(sprite.animation))
	tree.advance(0.05)
	tree.get("parameters/playback").start("to0")
	tree.advance(0.05)
	tree.get("parameters/playback").travel("to3")
	for step in 30:
		tree.advance(0.05)
	expect(sprite.get_error(), OK)
	return seen


func test_an_animation_tree_fades_between_names_without_passing_others() -> void:
	expect(fade("disgaea/fighter", AnimationMixer.ANIMATION_CALLBACK_MODE_DISCRETE_FORCE_CONTINUOUS), [3])
	expect(fade("castlevania/knight", AnimationMixer.ANIMATION_CALLBACK_MODE_DISCRETE_DOMINANT), [3])


func test_a_name_outlives_the_game_and_a_wrong_one_changes_nothing() -> void:
	var fighter := RetrocelSprite2D.new()
	var name := add("disgaea/fighter").get_animation_names()[3]
	fighter.game = RetrocelGame.new()
	fighter.item = "disgaea/fighter"
	fighter.animation_name = name
	fighter.tick = 7
	stage.add_child(fighter)
	fighter.game.open("retrocel://demo")
	expect([fighter.animation, fighter.animation_name, fighter.tick], [3, StringName(name), 7])
	fighter.animation_name = name + "x"
	says(fighter, name)
	expect([fighter.animation, fighter.tick, fighter.get_error()], [3, 7, OK])


func test_an_animation_that_is_gone_does_not_stop_the_next() -> void:
	var squire := add("castlevania/squire", 5)
	squire.weapon = "1"
	expect([squire.get_error(), squire.animation, squire.play_named("attack")], [OK, -1, OK])
	squire.animation = 99
	expect([squire.get_error(), squire.play(1), squire.get_error()], [ERR_DOES_NOT_EXIST, OK, OK])
	squire.animation = 99
	expect([squire.play_named("attack"), squire.get_error()], [OK, OK])
	squire.game = RetrocelGame.new()
	expect(squire.play(2), ERR_UNCONFIGURED)
	squire.game.open("retrocel://demo")
	expect([squire.get_error(), squire.animation], [OK, 2])


func test_it_plays_backwards_as_the_engines_own_does() -> void:
	var knight := add("castlevania/knight", 3)
	knight.looping = false
	knight.advance(30)
	knight.speed_scale = -1
	await frames(11)
	expect([absi(knight.tick - 20) <= 1, knight.get_playing_speed()], [true, -1.0])
	await knight.animation_finished
	expect([knight.frame, knight.get_playing_speed()], [0, 0.0])
	knight.speed_scale = 1
	knight.advance(500)
	knight.speed_scale = -1
	expect(knight.tick, 61)
	knight.speed_scale = 1
	knight.stop()
	knight.play_backwards()
	expect([knight.tick, knight.frame], [61, knight.get_frame_count() - 1])
	knight.advance(11)
	knight.play()
	knight.advance(1)
	expect(knight.tick, 51)
	knight.play_named("animation 1", 2.0)
	expect([knight.animation, knight.get_playing_speed()], [1, 2.0])


func test_a_walk_keeps_its_step_when_it_turns() -> void:
	var knight := add("castlevania/knight", 1)
	knight.advance(17)
	var place := [knight.frame, knight.frame_progress]
	knight.play(3)
	knight.play(1)
	knight.set_frame_and_progress(place[0], place[1])
	expect(knight.tick, 17)


func test_a_copy_and_a_packed_scene_are_equal() -> void:
	var walker := add("alfred/walker")
	var knight := add("castlevania/knight")
	walker.set_field("x", 77)
	knight.play_named("animation 3", 0.5)
	knight.queue(1)
	await frames(9)
	for sprite: RetrocelSprite2D in [walker, knight]:
		var scene := PackedScene.new()
		scene.pack(sprite)
		var copies := [sprite.duplicate(), scene.instantiate()]
		copies.append(copies[0].duplicate())
		copies.map(stage.add_child)
		await frames(3)
		for copy: RetrocelSprite2D in copies:
			expect([copy.save_state(), copy.tick > 0], [sprite.save_state(), true])
	var other: RetrocelSprite2D = knight.duplicate()
	other.animation = 0
	expect([other.tick, other.get_queue().size()], [0, 0])
	other.free()


func test_a_copy_of_a_game_in_memory_is_open_and_a_saved_one_holds_none_of_it() -> void:
	var game := RetrocelGame.new()
	game.open_bytes(FileAccess.get_file_as_bytes("res://demo/sc2k/HARBOUR.MIF"))
	expect([game.duplicate().get_items(), game.get_items().is_empty()], [game.get_items(), false])
	ResourceSaver.save(game, "user://game.tres")
	game = null
	expect(FileAccess.get_file_as_bytes("user://game.tres").size() < 200, true)
	expect(load("user://game.tres").get_error(), ERR_UNCONFIGURED)


func test_a_shared_game_opens_on_a_worker() -> void:
	var knight := add("castlevania/knight", 1)
	for time in 5:
		var task := WorkerThreadPool.add_task(func() -> void: demo.open("retrocel://demo"))
		while not WorkerThreadPool.is_task_completed(task):
			add("castlevania/golem")
			await process_frame
		WorkerThreadPool.wait_for_task_completion(task)
		await frames(12)
		expect([knight.get_error(), knight.tick in range(9, 14)], [OK, true])


func test_whole_floats_are_numbers() -> void:
	var town := add("sc2k/town")
	town.options = JSON.parse_string('{"rotate": 1}')
	var walker := add("alfred/walker")
	walker.fields = {"x": 10.0}
	expect([town.get_error(), walker.get_field("x"), add("castlevania/knight").queue(1.0)], [OK, 10, OK])
	walker.fields = {"x": 10.5}
	says(walker, "10.5")


func test_a_path_in_the_project_acts_as_one_on_the_disk() -> void:
	var zip := ZIPPacker.new()
	zip.open("res://sets.zip")
	for name: String in ["a.mif", "deep/b.mif"]:
		zip.start_file(name)
		zip.write_file(FileAccess.get_file_as_bytes("res://demo/sc2k/HARBOUR.MIF"))
		zip.close_file()
	zip.close()
	for path: String in ["res://sets.zip/a.mif", "res://sets.zip/deep/b.mif", "res://demo/sc2k-town/TOWN.SC2"]:
		var games := [RetrocelGame.new(), RetrocelGame.new()]
		expect([games[0].open(path), games[1].open(ProjectSettings.globalize_path(path))], [OK, OK])
		expect(games[0].get_items(), games[1].get_items())
	var game := RetrocelGame.new()
	game.open("res://sets.zip/c.mif")
	says(game, "a.mif")


func test_the_same_value_changes_nothing() -> void:
	var walker := add("alfred/walker")
	walker.fields = {"x": 5}
	var count := 0
	for property in ClassDB.class_get_property_list("RetrocelSprite2D", true):
		if not property.name.begins_with("_"):
			walker.advance(3)
			var tick := walker.tick
			if not property.name.begins_with("frame"):
				walker.set(property.name, walker.get(property.name))
				expect([property.name, walker.tick], [property.name, tick])
				count += 1
	expect(count > 15, true)
	var fields := walker.fields
	fields.x = 9
	walker.fields = fields
	expect(walker.get_field("x"), 9)


func test_hitboxes_outlive_their_sprite_and_follow_its_offset() -> void:
	var golem := add("castlevania/golem")
	var shapes := RetrocelHitboxes2D.new()
	var area := Area2D.new()
	var plain: Rect2 = golem.get_hitboxes()[0].rect
	golem.pause()
	golem.flip_v = true
	golem.offset = Vector2(5, 7)
	shapes.sprite = golem
	area.add_child(shapes)
	stage.add_child(area)
	await frames(3)
	var centre := plain.get_center() * Vector2(1, -1) + golem.offset
	expect([golem.get_hitboxes()[0].rect.get_center(), area.shape_owner_get_transform(0).origin], [centre, centre])
	golem.free()
	area.duplicate().free()
	expect(shapes.sprite == null, true)
