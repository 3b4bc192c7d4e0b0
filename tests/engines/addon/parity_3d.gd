extends "twins.gd"
## Compares `RetrocelSprite3D` with an `AnimatedSprite3D`.


func same(title: String, pose: Array, changes: Dictionary, eye := Vector3(1.2, 0.9, 1.6)) -> void:
	var nodes := [ours(RetrocelSprite3D.new(), pose), theirs(AnimatedSprite3D.new(), pose)]
	for node: Node3D in nodes:
		var view := viewport()
		var camera := Camera3D.new()
		var sun := DirectionalLight3D.new()
		var board := MeshInstance3D.new()
		board.mesh = PlaneMesh.new()
		sun.shadow_enabled = true
		sun.rotation = Vector3(-0.7, 0.5, 0)
		camera.fov = 50
		node.texture_filter = BaseMaterial3D.TEXTURE_FILTER_NEAREST
		for child: Node in [camera, sun, board, node]:
			view.add_child(child)
		camera.look_at_from_position(eye, Vector3(0, 0.3, 0))
	var change := func(node: Node) -> void:
		var own: Dictionary = changes if node == nodes[0] else changes.get("theirs", changes)
		for property: String in own:
			node.set(property, own[property])
	# The two quads have other corners, so a pixel on a texel's edge may fall to either side.
	await compare("%s 3D" % title, nodes, change, 2, 150)


func test_each_property() -> void:
	await same("still", GOLEM, {})
	await same("still with light", FIGHTER, {})
	for mode: int in [BaseMaterial3D.BILLBOARD_ENABLED, BaseMaterial3D.BILLBOARD_FIXED_Y]:
		await same("billboard %d" % mode, FIGHTER, {"billboard": mode, "pixel_size": 0.02})
	# Godot's flips leave a trimmed frame's margins as they are, so its node is rotated about the
	# origin instead.
	var turned := {"rotation": Vector3(0, 0, PI), "offset": Vector2(-10, -70)}
	await same("flips", KNIGHT, {"flip_h": true, "flip_v": true, "offset": Vector2(10, 70), "theirs": turned})
	await same("axis", KNIGHT, {"axis": Vector3.AXIS_X})
	await same("fade", GOLEM, {"modulate": Color(1, 0.5, 0.5, 0.5)})
	await same("shadow", GOLEM, {"shaded": true, "alpha_cut": SpriteBase3D.ALPHA_CUT_DISCARD})
	await same("through", GOLEM, {"no_depth_test": true, "position": Vector3(0, -0.4, 0)})
	await same("one side", GOLEM, {"double_sided": false}, Vector3(1, 1, -2))
	await same("hidden", GOLEM, {"visible": false})


func test_it_plays_copies_and_moves() -> void:
	var knight: RetrocelSprite3D = ours(RetrocelSprite3D.new(), KNIGHT)
	knight.billboard = BaseMaterial3D.BILLBOARD_ENABLED
	stage.add_child(knight)
	var first: Texture2D = knight.get_sprite_3d().texture
	knight.play()
	knight.queue(1)
	expect(await knight.animation_started, 1)
	expect(knight.get_sprite_3d().texture in [first, null], false)
	var copy: RetrocelSprite3D = knight.duplicate()
	stage.add_child(copy)
	expect([copy.save_state(), copy.get_child_count(true), copy.get_sprite_3d().billboard], [knight.save_state(), 1, 1])
	copy.item = "nothing"
	expect(copy.get_sprite_3d().texture == null, true)
	copy.item = "alfred/walker"
	copy.fields = {"movement.0": 0x1F}
	copy.moves_node = true
	copy.advance(10)
	expect(copy.position.is_equal_approx(Vector3(copy.get_actor().movement.x * 0.1, 0, 0)), true)
